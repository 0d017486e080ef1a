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
  list(APPEND flags -O2 -DNDEBUG -msimd128 -msse2 -fwasm-exceptions)
  # A runtime optimises whole functions once they are hot, and takes longer over a huge one than an analysis lasts. So
  # only functions that keep nothing on the stack are inlined.
  list(APPEND flags "SHELL:-mllvm -inline-max-stacksize=8")
endif()

# With CMAKE_UNITY_BUILD, each folder's files are compiled together.
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
function(group_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source ${ARGN})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME room)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${room})
  endforeach()
endfunction()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/runsheet/*.cpp)
add_library(runsheet STATIC ${sources})
add_library(runsheet::runsheet ALIAS runsheet)
group_by_folder(runsheet ${sources})
target_compile_features(runsheet PUBLIC cxx_std_20)
target_compile_options(runsheet PRIVATE ${flags})
target_include_directories(runsheet PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp>)
target_include_directories(runsheet SYSTEM PRIVATE ${libraries})

if(NOT EMSCRIPTEN)
  # What other projects use, through add_subdirectory or, once installed, find_package.
  include(GNUInstallDirs)
  include(CMakePackageConfigHelpers)
  target_sources(runsheet PRIVATE cpp/library/library.cpp PUBLIC FILE_SET HEADERS BASE_DIRS cpp/library/include FILES
                 cpp/library/include/runsheet/runsheet.hpp)
  if(PROJECT_IS_TOP_LEVEL)
    set(package ${CMAKE_INSTALL_LIBDIR}/cmake/runsheet)
    write_basic_package_version_file(runsheetConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
    install(TARGETS runsheet EXPORT runsheetConfig FILE_SET HEADERS)
    install(EXPORT runsheetConfig NAMESPACE runsheet:: DESTINATION ${package})
    install(FILES ${PROJECT_BINARY_DIR}/runsheetConfigVersion.cmake DESTINATION ${package})
  endif()
endif()

if(EMSCRIPTEN)
  # The page must stay small, so only the rooms with inner loops are compiled for speed.
  foreach(room api critique exercises field infer model plan read recognize seeing squares strata tables working)
    set(files ${sources})
    list(FILTER files INCLUDE REGEX "/${room}/[^/]+$")
    if(CMAKE_UNITY_BUILD)
      # A file with options of its own would be left out of its room's unit.
      set(files ${PROJECT_BINARY_DIR}/CMakeFiles/runsheet.dir/Unity/unity_${room}_cxx.cxx)
    endif()
    set_source_files_properties(${files} PROPERTIES COMPILE_OPTIONS -Os)
  endforeach()
  add_executable(engine cpp/wasm/binding.cpp)
  target_compile_options(engine PRIVATE ${flags})
  target_link_libraries(engine PRIVATE runsheet embind)
  # Linking above -O1 runs Binaryen's optimiser, which takes minutes to save a twelfth of the compressed size.
  target_link_options(
    engine PRIVATE -O1 -msimd128 -fwasm-exceptions -sMODULARIZE -Wl,--compress-relocations
    -sENVIRONMENT=web,worker -sINCOMING_MODULE_JS_API=instantiateWasm -sEXPORTED_RUNTIME_METHODS=HEAPU8
    -sFILESYSTEM=0 -sALLOW_MEMORY_GROWTH
    -sMAXIMUM_MEMORY=4GB -sDYNAMIC_EXECUTION=0 -sSTACK_SIZE=4MB)
elseif(PROJECT_IS_TOP_LEVEL)
  add_executable(find_fractions EXCLUDE_FROM_ALL scripts/find_fractions.cpp)
  target_link_libraries(find_fractions PRIVATE runsheet)

  find_package(GTest REQUIRED)
  enable_testing()
  file(GLOB support_sources CONFIGURE_DEPENDS tests/cpp/support/*.cpp)
  add_library(test_support STATIC ${support_sources})
  target_compile_options(test_support PUBLIC ${flags})
  target_compile_definitions(test_support PRIVATE PROJECT_ROOT="${PROJECT_SOURCE_DIR}")
  target_include_directories(test_support PUBLIC tests/cpp)
  target_include_directories(test_support SYSTEM PUBLIC ${libraries})
  target_link_libraries(test_support PUBLIC runsheet GTest::gmock GTest::gtest_main)

  # One test program for each room. The tests themselves compile three times faster unoptimised.
  file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${PROJECT_SOURCE_DIR}/tests/cpp tests/cpp/*)
  list(FILTER folders EXCLUDE REGEX "support|\\.")
  foreach(room ${folders})
    file(GLOB tests CONFIGURE_DEPENDS tests/cpp/${room}/*.cpp)
    add_executable(${room}_tests ${tests})
    target_compile_options(${room}_tests PRIVATE -O0)
    target_link_libraries(${room}_tests PRIVATE test_support)
    add_test(NAME ${room} COMMAND ${room}_tests)
  endforeach()
  set_source_files_properties(tests/cpp/support/oracle.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()
