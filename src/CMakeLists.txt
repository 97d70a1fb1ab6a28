find_package(fmt REQUIRED)
find_package(tsl-robin-map REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Threads REQUIRED)
find_library(UNISTRING_LIBRARY unistring REQUIRED)
find_path(UNISTRING_INCLUDE_DIR unictype.h REQUIRED)

# A folder may include only those above it in layers.txt; scripts/lint checks that.
file(STRINGS layers.txt layers)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS layers.txt)
list(FILTER layers EXCLUDE REGEX "^apps/")

add_library(takin_core STATIC)
foreach(layer IN LISTS layers)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  target_sources(takin_core PRIVATE ${sources})
  # A unity build compiles each folder as one unit.
  string(MAKE_C_IDENTIFIER ${layer} group)
  if(sources)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endif()
endforeach()
set_target_properties(takin_core PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(takin_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(takin_core SYSTEM PRIVATE ${UNISTRING_INCLUDE_DIR})
target_link_libraries(takin_core PUBLIC fmt::fmt tsl::robin_map Threads::Threads
                                 PRIVATE nlohmann_json::nlohmann_json ${UNISTRING_LIBRARY})

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     runtime/*.h backend/*.mustache render/page/web/*)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${CMAKE_CURRENT_SOURCE_DIR} "-DPATHS=${embedded}"
          -DOUTPUT=embedded_files.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  VERBATIM)
target_sources(takin_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)

file(GLOB sources CONFIGURE_DEPENDS apps/cli/*.cpp)
add_executable(takin ${sources})
target_link_libraries(takin PRIVATE takin_core CLI11::CLI11)
target_compile_definitions(takin PRIVATE TAKIN_VERSION="${PROJECT_VERSION}")
# CLI11 is slow to compile, so the one file that includes it stays apart.
set_source_files_properties(apps/cli/command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
foreach(alias takin-bison takin-yacc)
  add_custom_command(
    TARGET takin POST_BUILD
    COMMAND ${CMAKE_COMMAND} -E create_symlink takin $<TARGET_FILE_DIR:takin>/${alias}
    VERBATIM)
endforeach()
