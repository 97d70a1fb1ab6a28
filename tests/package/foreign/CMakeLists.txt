# A project in C alone, for a platform that has no shared libraries. It needs only the executable.
cmake_minimum_required(VERSION 3.20)
set(CMAKE_SYSTEM_NAME Generic)
set(CMAKE_SYSTEM_PROCESSOR other)
project(foreign LANGUAGES C)

find_package(takin 0.1 REQUIRED)
add_library(sum STATIC)
takin_generate(sum ../sum.y)

find_package(takin QUIET COMPONENTS library)
if(takin_FOUND OR TARGET takin::library)
  message(FATAL_ERROR "takin offers its library to another platform")
endif()
