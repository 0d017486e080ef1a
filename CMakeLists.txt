cmake_minimum_required(VERSION 3.25)
project(runsheet VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(RUNSHEET_LIBRARIES "" CACHE PATH "A prefix that holds Eigen 5, Boost 1.84 or later, and magic_enum")

# Each header library is linked into one folder, so that Emscripten never sees a whole native include folder.
set(libraries ${PROJECT_BINARY_DIR}/libraries)
file(MAKE_DIRECTORY ${libraries})
foreach(header Eigen/Core boost/pfr/core_name.hpp magic_enum/magic_enum.hpp)
  string(REGEX MATCH "^[^/]+" name ${header})
  find_path(${name}_INCLUDE ${header} HINTS ${RUNSHEET_LIBRARIES}/include PATHS /usr/include /usr/local/include
            /opt/homebrew/include PATH_SUFFIXES eigen3 NO_CMAKE_FIND_ROOT_PATH)
  if(NOT ${name}_INCLUDE)
    message(FATAL_ERROR "${header} was not found. Install ${name}, or put micromamba on PATH and run `npm test`, "
                        "which installs it.")
  endif()
  file(CREATE_LINK ${${name}_INCLUDE}/${name} ${libraries}/${name} SYMBOLIC)
endforeach()

# Contraction is off so that a seeded search takes the same steps on every platform.
set(flags -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -Wno-sign-compare -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC raises these falsely inside inlined vectors, strings and Eigen. The bounds checks and sanitizers cover them.
  list(APPEND flags -Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread -Wno-restrict
       -Wno-maybe-uninitialized)
endif()
if(PROJECT_IS_TOP_LEVEL)
  list(APPEND flags -Werror)
endif()
if(EMSCRIPTEN)
  list(APPEND flags -DNDEBUG -fno-unroll-loops -msimd128 -msse2 -fwasm-exceptions -fmacro-prefix-map=${PROJECT_SOURCE_DIR}/=)
endif()

function(take_settings target)
  target_compile_options(${target} PRIVATE ${flags} ${ARGN})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/cpp)
  target_include_directories(${target} SYSTEM PRIVATE ${libraries})
endfunction()

# A WebAssembly runtime compiles a function when it is first called, and optimises the whole of it again once any part is
# hot, which takes longer for a huge one than an analysis lasts. So small code is quick code. Only functions that keep
# nothing on the stack are inlined, except in Eigen, which needs them all: the steps of algebra/ are marked noinline instead.
# Only Eigen and the long searches for plans are compiled for speed, and the runtime unrolls loops by itself.
set(little_inlining "SHELL:-mllvm -inline-max-stacksize=8")
set(fast_folders "^(plan/(blocks|factorial|surface))$")

# Each folder is a target, so that CMAKE_UNITY_BUILD joins only neighbours, and a room's tests need no later room.
set(rooms core stats algebra table read model fit recognize infer critique plan teach api)
set(objects "")
foreach(room ${rooms})
  file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/cpp/runsheet cpp/runsheet/${room}/*.cpp)
  list(TRANSFORM folders REPLACE "/[^/]+$" "")
  list(REMOVE_DUPLICATES folders)
  foreach(folder ${folders})
    string(REPLACE / _ target runsheet_${folder})
    file(GLOB sources cpp/runsheet/${folder}/*.cpp)
    add_library(${target} OBJECT ${sources})
    list(APPEND objects $<TARGET_OBJECTS:${target}>)
    # Another project builds only what the library holds.
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON)
    if(NOT EMSCRIPTEN)
      take_settings(${target})
    elseif(folder STREQUAL algebra)
      # Eigen would size its tiles for the 8 registers of a 32-bit processor. WebAssembly gets the host's 16 or more.
      take_settings(${target} -O2 -msse3 -DEIGEN_ARCH_DEFAULT_NUMBER_OF_REGISTERS=16)
    elseif(folder MATCHES ${fast_folders})
      take_settings(${target} -O2 ${little_inlining})
    else()
      take_settings(${target} -Os ${little_inlining})
    endif()
    if(PROJECT_IS_TOP_LEVEL AND NOT EMSCRIPTEN AND target STREQUAL runsheet_core)
      target_precompile_headers(${target} PRIVATE <algorithm> <array> <cmath> <functional> <map> <memory> <numeric>
                                <optional> <set> <span> <string> <unordered_map> <vector>)
    elseif(PROJECT_IS_TOP_LEVEL AND NOT EMSCRIPTEN)
      target_precompile_headers(${target} REUSE_FROM runsheet_core)
    endif()
  endforeach()
  set(up_to_${room} ${objects})
endforeach()

if(EMSCRIPTEN)
  add_library(binding OBJECT cpp/wasm/binding.cpp)
  take_settings(binding -O2 ${little_inlining})
  add_executable(engine cpp/wasm/fitter.cpp)
  add_executable(stand_in_engine EXCLUDE_FROM_ALL tests/cpp/support/wasm/stand_in_engine.cpp
                                                  tests/cpp/support/stand_in_fit.cpp)
  target_include_directories(stand_in_engine PRIVATE tests/cpp)
  foreach(target engine stand_in_engine)
    take_settings(${target} -O1)
    target_sources(${target} PRIVATE $<TARGET_OBJECTS:binding> ${objects})
    target_link_libraries(${target} PRIVATE embind)
    # Linking above -O1 runs Binaryen's optimiser, which takes minutes to save a twelfth of the compressed size.
    target_link_options(
      ${target} PRIVATE -O1 -msimd128 -fwasm-exceptions -sMODULARIZE -Wl,--compress-relocations
      -sENVIRONMENT=web,worker -sINCOMING_MODULE_JS_API=instantiateWasm
      -sFILESYSTEM=0 -sALLOW_MEMORY_GROWTH
      -sMAXIMUM_MEMORY=4GB -sDYNAMIC_EXECUTION=0 -sSTACK_SIZE=4MB)
  endforeach()
  return()
endif()

# What other projects use, through add_subdirectory or, once installed, find_package.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
add_library(runsheet STATIC cpp/library/library.cpp ${up_to_plan})
add_library(runsheet::runsheet ALIAS runsheet)
take_settings(runsheet)
target_compile_features(runsheet PUBLIC cxx_std_20)
target_sources(runsheet PUBLIC FILE_SET HEADERS BASE_DIRS cpp/library/include FILES
                               cpp/library/include/runsheet/runsheet.hpp)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/runsheet)
write_basic_package_version_file(runsheetConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS runsheet EXPORT runsheetConfig FILE_SET HEADERS)
install(EXPORT runsheetConfig NAMESPACE runsheet:: DESTINATION ${package})
install(FILES ${PROJECT_BINARY_DIR}/runsheetConfigVersion.cmake DESTINATION ${package})

add_executable(find_fractions EXCLUDE_FROM_ALL scripts/find_fractions.cpp)
take_settings(find_fractions)
target_link_libraries(find_fractions PRIVATE runsheet)

enable_testing()
add_subdirectory(tests/cpp)
