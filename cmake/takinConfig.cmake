# What find_package(takin) reads: the target takin::takin and the function takin_generate.
if(CMAKE_VERSION VERSION_LESS 3.20)
  set(takin_FOUND FALSE)
  set(takin_NOT_FOUND_MESSAGE "takin needs CMake 3.20 or later")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/takinTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/TakinGenerate.cmake")
