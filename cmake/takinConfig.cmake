# What find_package(takin) reads: the targets takin::takin and takin::library, and the function
# takin_generate.
if(CMAKE_VERSION VERSION_LESS 3.20)
  set(takin_FOUND FALSE)
  set(takin_NOT_FOUND_MESSAGE "takin needs CMake 3.20 or later")
  return()
endif()

include("${CMAKE_CURRENT_LIST_DIR}/takinTargets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/TakinGenerate.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/takinLibrary.cmake" OPTIONAL)

if(TARGET takin::library)
  set(takin_library_FOUND TRUE)
else()
  set(takin_library_FOUND FALSE)
  if(takin_FIND_REQUIRED_library)
    set(takin_FOUND FALSE)
    set(takin_NOT_FOUND_MESSAGE
        "this takin has no library for ${CMAKE_SYSTEM_NAME} on ${CMAKE_SYSTEM_PROCESSOR}")
  endif()
endif()
