# One test program for each room. The tests themselves compile three times faster unoptimised.
find_package(GTest REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
list(FILTER support_sources EXCLUDE REGEX oracle)
add_library(test_support STATIC ${support_sources})
add_library(oracle STATIC support/oracle.cpp)
take_settings(oracle -O2)
target_include_directories(oracle PRIVATE .)
# A program takes from it only the files that it uses, and so needs only their rooms.
set_target_properties(test_support PROPERTIES UNITY_BUILD OFF)
target_precompile_headers(test_support PRIVATE <gmock/gmock.h> <cmath> <numeric> <optional> <span>)

function(take_test_settings target)
  take_settings(${target} -O0)
  target_compile_definitions(${target} PRIVATE PROJECT_ROOT="${PROJECT_SOURCE_DIR}")
  target_include_directories(${target} PRIVATE .)
  target_link_libraries(${target} PRIVATE GTest::gmock GTest::gtest_main)
endfunction()
take_test_settings(test_support)

# These rooms' tests take their data from a later room.
set(last_for_stats table)
set(last_for_read recognize)
set(last_for_recognize plan)
set(last_for_infer plan)

foreach(room ${rooms})
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS ${room}/*.cpp)
  if(NOT DEFINED last_for_${room})
    set(last_for_${room} ${room})
  endif()
  add_executable(${room}_tests ${tests} ${up_to_${last_for_${room}}})
  # Before GoogleTest, whose calls of the standard library would otherwise draw in any file that has a copy.
  target_link_libraries(${room}_tests PRIVATE test_support oracle)
  take_test_settings(${room}_tests)
  set_target_properties(${room}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_precompile_headers(${room}_tests REUSE_FROM test_support)
  add_test(NAME ${room} COMMAND ${room}_tests)
endforeach()
