cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(RUNSHEET_SOURCE)
  add_subdirectory(${RUNSHEET_SOURCE} runsheet)
else()
  find_package(runsheet 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE runsheet::runsheet)
