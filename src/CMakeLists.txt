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
list(FILTER layers EXCLUDE REGEX "^(apps/|library/api)")

add_library(takin_core STATIC)
foreach(layer IN LISTS layers)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  target_sources(takin_core PRIVATE ${sources})
  # A unity build compiles each folder of src/ as one unit. Smaller units would spend a third of the
  # time on the same headers and templates.
  string(REGEX MATCH "^[^/]+" group ${layer})
  if(sources)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${group})
  endif()
endforeach()
set_target_properties(takin_core PROPERTIES UNITY_BUILD_MODE GROUP)
target_include_directories(takin_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(takin_core SYSTEM PRIVATE ${UNISTRING_INCLUDE_DIR})
target_link_libraries(takin_core PUBLIC fmt::fmt tsl::robin_map Threads::Threads
                                 PRIVATE nlohmann_json::nlohmann_json ${UNISTRING_LIBRARY})

include(${PROJECT_SOURCE_DIR}/cmake/Wasm.cmake)
set(module ${CMAKE_CURRENT_BINARY_DIR}/runtime.wasm)
takin_wasm_module(${module} ${CMAKE_CURRENT_SOURCE_DIR}/apps/wasm/module.cpp ${CMAKE_CURRENT_SOURCE_DIR})

file(GLOB_RECURSE embedded CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     runtime/*.h backend/*.mustache render/page/web/*)
add_custom_command(
  OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${CMAKE_CURRENT_SOURCE_DIR} "-DPATHS=${embedded}"
          -DBINARY=${module} -DOUTPUT=embedded_files.cpp -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  DEPENDS ${embedded} ${module} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
  VERBATIM)
target_sources(takin_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded_files.cpp)

# The installed library is shared, so that its users need nothing that takin was built with. It
# takes the same objects as the executable. A subproject's is static, and built only if it is used.
if(TAKIN_INSTALL AND TAKIN_INSTALL_LIBRARY)
  add_library(takin_library SHARED library/api/takin.cpp)
  string(REGEX MATCH "^[0-9]+\\.[0-9]+" series ${PROJECT_VERSION})
  set_target_properties(takin_library PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${series})
  if(NOT APPLE)
    target_link_options(takin_library PRIVATE
                        "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/library/api/exports.map")
  endif()
else()
  add_library(takin_library STATIC EXCLUDE_FROM_ALL library/api/takin.cpp)
endif()
# With its symbols hidden, position-independent code is as fast as any.
set_target_properties(takin_core PROPERTIES POSITION_INDEPENDENT_CODE ON
                      CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
set_target_properties(takin_library PROPERTIES POSITION_INDEPENDENT_CODE ON OUTPUT_NAME takin
                      EXPORT_NAME library)
target_link_libraries(takin_library PRIVATE takin_core)
target_compile_features(takin_library INTERFACE cxx_std_17)
target_include_directories(takin_library INTERFACE
                           "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/library/api>")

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
