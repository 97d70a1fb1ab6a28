enable_language(C)

# It is not this build's, so that one fuzzer can be built without waiting for all of takin.
set(TAKIN_GENERATOR ${PROJECT_SOURCE_DIR}/build/takin
    CACHE FILEPATH "The takin that generates the parsers to fuzz")

set(folder ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${folder})
function(generate_parser output grammar)
  add_custom_command(
    OUTPUT ${folder}/${output}
    COMMAND ${TAKIN_GENERATOR} generate ${grammar} -o ${folder}/${output} ${ARGN}
    DEPENDS ${TAKIN_GENERATOR} ${grammar}
    VERBATIM)
  set(generated ${generated} ${folder}/${output} PARENT_SCOPE)
endfunction()
generate_parser(tree.hpp ${CMAKE_CURRENT_SOURCE_DIR}/tree.y --lang c++)
foreach(back_end direct tables)
  generate_parser(${back_end}.c ${CMAKE_CURRENT_SOURCE_DIR}/traced.y -Dparse.backend=${back_end}
                  -Dapi.prefix={${back_end}_} -Wno-lexer-feedback)
endforeach()
set_source_files_properties(${generated} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_custom_target(fuzzed_parsers DEPENDS ${generated})

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(fuzzer ${sources} ${generated})
add_dependencies(fuzzer fuzzed_parsers)
target_include_directories(fuzzer SYSTEM PRIVATE ${folder})
target_link_libraries(fuzzer PRIVATE takin_reference)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
