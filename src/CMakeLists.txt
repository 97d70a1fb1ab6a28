find_package(fmt REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
find_library(UNISTRING_LIBRARY unistring REQUIRED)
find_path(UNISTRING_INCLUDE_DIR unictype.h REQUIRED)

# A library for each folder. A folder may include only those before it; scripts/lint checks that.
set(layers support regular grammar lexer syntax lr classes unrestricted lookahead ambiguity analysis plan run repair transform emit report page cli)

add_library(takin_base INTERFACE)
target_include_directories(takin_base INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(takin_base INTERFACE fmt::fmt tsl::robin_map Threads::Threads)

set(below takin_base)
foreach(layer IN LISTS layers)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(takin_${layer} STATIC ${sources})
  target_link_libraries(takin_${layer} PUBLIC ${below})
  set(below takin_${layer})
endforeach()

# Compiles in the files of FOLDER, for the function that LAYER/embedded_NAME.h declares. NAME is the
# folder's last part.
function(embed layer folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*)
  cmake_path(GET folder FILENAME name)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/embedded_${name}.cpp)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/${folder} -DLAYER=${layer}
            -DFUNCTION=embedded_${name} -DOUTPUT=${output} -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    VERBATIM)
  set_source_files_properties(${output} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_sources(takin_${layer} PRIVATE ${output})
endfunction()
embed(emit emit/skeletons)
embed(emit run/runtime)
embed(page page/web)

target_include_directories(takin_lexer SYSTEM PRIVATE ${UNISTRING_INCLUDE_DIR})
target_link_libraries(takin_lexer PRIVATE ${UNISTRING_LIBRARY})
target_link_libraries(takin_report PRIVATE nlohmann_json::nlohmann_json)
target_link_libraries(takin_page PRIVATE nlohmann_json::nlohmann_json)
# Nearly every file there includes the JSON library, which is slow to compile.
set_target_properties(takin_page PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(takin_cli PRIVATE CLI11::CLI11)
target_compile_definitions(takin_cli PRIVATE TAKIN_VERSION="${PROJECT_VERSION}")

add_executable(takin cli/main.cpp)
target_link_libraries(takin PRIVATE takin_cli)
foreach(alias takin-bison takin-yacc)
  add_custom_command(
    TARGET takin POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink takin $<TARGET_FILE_DIR:takin>/${alias}
    VERBATIM)
endforeach()
