cmake_minimum_required(VERSION 3.20)
project(motifsmith LANGUAGES C CXX)

option(MOTIFSMITH_WERROR "Treat compiler warnings as errors" OFF)

# GCC on Windows misaligns AVX registers on the stack, and MSVC has no vector extensions.
if(MSVC OR (WIN32 AND NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang"))
  message(FATAL_ERROR "On Windows, motifsmith is built with clang++; see docs/installing.md")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
find_package(Threads REQUIRED)

# No fused multiply-add, so that arithmetic rounds alike at every instruction set level.
add_library(settings INTERFACE)
target_include_directories(settings INTERFACE csrc)
target_compile_options(settings INTERFACE -Wall -Wextra -Wshadow -ffp-contract=off -fno-math-errno
                                          $<$<BOOL:${MOTIFSMITH_WERROR}>:-Werror>)

file(GLOB binding_sources CONFIGURE_DEPENDS csrc/bindings/*.cpp)
file(GLOB simd_sources CONFIGURE_DEPENDS csrc/*/*.simd.cpp)
file(GLOB plain_sources CONFIGURE_DEPENDS csrc/*/*.cpp)
list(REMOVE_ITEM plain_sources ${binding_sources} ${simd_sources})

# NO_EXTRAS: link-time optimisation could move AVX code into the baseline.
pybind11_add_module(_core NO_EXTRAS ${plain_sources})

# pybind11's templates are slow to compile, so the bindings are one lightly optimised file.
add_library(bindings OBJECT ${binding_sources})
set_target_properties(bindings PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(bindings PRIVATE $<IF:$<CONFIG:Debug>,-O0,-O1>)
target_link_libraries(bindings PRIVATE settings pybind11::module)
target_link_libraries(_core PRIVATE bindings settings Threads::Threads)

# Each hot loop is built once per level. Levels link lowest first, so an inline function that
# several of them emit resolves to the copy that every CPU can run.
function(add_simd_level level)
  add_library(simd_${level} OBJECT ${simd_sources})
  target_link_libraries(simd_${level} PRIVATE settings)
  target_compile_definitions(simd_${level} PRIVATE MOTIFSMITH_LEVEL=${level})
  target_compile_options(simd_${level} PRIVATE ${ARGN})
  target_link_libraries(_core PRIVATE simd_${level})
endfunction()

add_simd_level(baseline)
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" targets_x86_64)
if(targets_x86_64)
  add_simd_level(avx2 -mavx2 -mbmi -mbmi2 -mpopcnt)
  add_simd_level(avx512 -mavx512f -mavx512bw -mavx512dq -mavx512vl -mbmi -mbmi2 -mpopcnt
                 -mprefer-vector-width=512)
endif()

set(parser_source ${CMAKE_CURRENT_SOURCE_DIR}/python/motifsmith/io/fastx/_parser.pyx)
add_custom_command(
  OUTPUT _parser.c
  COMMAND Python::Interpreter -m cython -3 ${parser_source} -o _parser.c
  DEPENDS ${parser_source}
  VERBATIM)
python_add_library(_parser MODULE WITH_SOABI ${CMAKE_CURRENT_BINARY_DIR}/_parser.c)

install(TARGETS _core DESTINATION motifsmith)
install(TARGETS _parser DESTINATION motifsmith/io/fastx)
