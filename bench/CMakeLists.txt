file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(takin_bench ${sources})
target_link_libraries(takin_bench PRIVATE takin_kit)
add_dependencies(takin_bench takin)
