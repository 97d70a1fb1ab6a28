file(GLOB kit_sources CONFIGURE_DEPENDS kit/*.cpp)
add_library(takin_kit STATIC ${kit_sources})
target_include_directories(takin_kit PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(takin_kit PUBLIC takin_core)
target_compile_definitions(takin_kit PRIVATE TAKIN_EXECUTABLE="$<TARGET_FILE:takin>"
                                             TAKIN_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)
include(GoogleTest)

file(GLOB reference_sources CONFIGURE_DEPENDS reference/*.cpp)
add_library(takin_reference STATIC ${reference_sources})
target_link_libraries(takin_reference PUBLIC takin_kit)

# unit/ calls the libraries, commands/ runs takin, differential/ compiles what it generates, and
# conformance/ takes cases/ through all of those.
foreach(suite unit commands differential conformance)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  add_executable(${suite}_tests ${sources})
  # Parsing GoogleTest's headers would take longer than the tests, were it done for every file.
  set_target_properties(${suite}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${suite}_tests PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
  target_link_libraries(${suite}_tests PRIVATE takin_reference GTest::gmock GTest::gtest_main
                                               nlohmann_json::nlohmann_json)
  gtest_discover_tests(${suite}_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES LABELS ${suite} TIMEOUT 300)
endforeach()
target_link_libraries(commands_tests PRIVATE takin::library)
add_dependencies(commands_tests takin)
add_dependencies(differential_tests takin)
add_dependencies(conformance_tests takin)

# package/ is a project that uses takin. This installs the build, and builds that against it.
if(TAKIN_INSTALL AND TAKIN_INSTALL_LIBRARY)
  add_test(NAME package.installed
           COMMAND ${CMAKE_COMMAND} -DTAKIN_BUILD=${PROJECT_BINARY_DIR} -DCONFIG=$<CONFIG>
                   "-DGENERATOR=${CMAKE_GENERATOR}" -DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/package
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/package/TryInstalled.cmake)
  set_tests_properties(package.installed PROPERTIES LABELS package TIMEOUT 300)
endif()

if(TAKIN_BUILD_FUZZERS)
  add_subdirectory(fuzz)
endif()

# page/ tests `takin report` from Node, and in Chromium.
file(GLOB page_tests CONFIGURE_DEPENDS page/*_test.mjs)
foreach(script IN LISTS page_tests)
  cmake_path(GET script STEM name)
  add_test(NAME page.${name} COMMAND node ${script})
  set_tests_properties(page.${name} PROPERTIES LABELS page TIMEOUT 300
                       ENVIRONMENT "TAKIN_EXECUTABLE=$<TARGET_FILE:takin>;TAKIN_CACHE=")
endforeach()

# languages/ has hard texts for each shipped grammar. scripts/try-languages shares these parsers.
file(GLOB shipped_grammars CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/languages/*.y)
foreach(grammar IN LISTS shipped_grammars)
  cmake_path(GET grammar STEM name)
  add_test(NAME languages.${name}
           COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/languages/compare.py ${name}
                   --takin $<TARGET_FILE:takin>)
  set_tests_properties(languages.${name} PROPERTIES LABELS languages TIMEOUT 300
                       ENVIRONMENT TAKIN_CACHE=${PROJECT_BINARY_DIR}/parsers)
endforeach()
