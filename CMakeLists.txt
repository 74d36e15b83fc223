# It builds with cargo, inside the build tree, and defines the targets of the installed package: posetgen::posetgen
# (shared) and, for native builds on ELF systems, posetgen::static. Within another project it builds the library alone.
cmake_minimum_required(VERSION 3.16...3.31)
project(posetgen LANGUAGES NONE)
if(TARGET posetgen::posetgen)
  return()
endif()
option(POSETGEN_INSTALL "Install the shared library with a project that includes this one" ON)
include(packaging/cargo.cmake)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(is_top TRUE)
  set(by_default ALL)
  set(parts)
else()
  set(is_top FALSE)
  set(by_default)
  set(parts --lib --no-default-features --features capi)
endif()

file(STRINGS include/posetgen.h abi REGEX "^#define POSETGEN_ABI_VERSION ")
string(REGEX REPLACE ".* " "" abi "${abi}")
set(IMPLIB)
if(WIN32)
  set(made posetgen.dll)
  set(SONAME posetgen.dll)
  set(IMPLIB libposetgen.dll.a)
  if(triple MATCHES "msvc")
    set(IMPLIB posetgen.dll.lib)
  endif()
elseif(APPLE)
  set(made libposetgen.dylib)
  set(SONAME "@rpath/libposetgen.${abi}.dylib")
else()
  set(made libposetgen.so)
  set(SONAME "libposetgen.so.${abi}")
endif()
get_filename_component(name "${SONAME}" NAME)
set(built "${PROJECT_BINARY_DIR}/cargo/${triple}/release")
set(shared "${PROJECT_BINARY_DIR}/${name}")

set(beside_programs)
if(WIN32)
  include(packaging/beside-programs.cmake)
endif()

# cargo knows when there is nothing to do. The sampler is always optimised, whatever the build type is.
set(by_products "${shared}" "${built}/libposetgen.a" "${built}/${IMPLIB}")
list(REMOVE_ITEM by_products "${built}/")
add_custom_target(posetgen_build ${by_default}
  COMMAND ${with_rust} "POSETGEN_SONAME=${SONAME}" "${POSETGEN_CARGO}" build --release --locked ${parts}
          --target "${triple}" --target-dir "${PROJECT_BINARY_DIR}/cargo"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/${made}" "${shared}"
  ${beside_programs}
  BYPRODUCTS ${by_products}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

add_library(posetgen::posetgen SHARED IMPORTED GLOBAL)
add_dependencies(posetgen::posetgen posetgen_build)
set_target_properties(posetgen::posetgen PROPERTIES IMPORTED_LOCATION "${shared}" IMPORTED_SONAME "${SONAME}")
if(IMPLIB)
  set_target_properties(posetgen::posetgen PROPERTIES IMPORTED_IMPLIB "${built}/${IMPLIB}")
endif()
set(targets posetgen::posetgen)

set(sealed)
set(SYSTEM_LIBRARIES)
if(NOT WIN32 AND NOT APPLE AND triple STREQUAL host)
  set(sealed "${PROJECT_BINARY_DIR}/libposetgen.a")
  add_custom_command(OUTPUT "${sealed}"
    COMMAND sh "${PROJECT_SOURCE_DIR}/packaging/seal.sh" "${built}/libposetgen.a" "${sealed}"
    DEPENDS posetgen_build "${built}/libposetgen.a"
    VERBATIM)
  add_custom_target(posetgen_seal ${by_default} DEPENDS "${sealed}")
  execute_process(COMMAND ${with_rust} sh "${PROJECT_SOURCE_DIR}/packaging/system-libraries.sh"
    OUTPUT_VARIABLE SYSTEM_LIBRARIES OUTPUT_STRIP_TRAILING_WHITESPACE)
  separate_arguments(system UNIX_COMMAND "${SYSTEM_LIBRARIES}")

  add_library(posetgen::static STATIC IMPORTED GLOBAL)
  add_dependencies(posetgen::static posetgen_seal)
  set_target_properties(posetgen::static PROPERTIES IMPORTED_LOCATION "${sealed}" INTERFACE_LINK_LIBRARIES "${system}")
  list(APPEND targets posetgen::static)
endif()

set_target_properties(${targets} PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")
# Before 3.22, a project in C alone would fail on it.
if(CMAKE_CXX_COMPILER_LOADED OR CMAKE_VERSION VERSION_GREATER_EQUAL 3.22)
  set_target_properties(${targets} PROPERTIES INTERFACE_COMPILE_FEATURES cxx_std_17)
endif()

if(POSETGEN_INSTALL OR is_top)
  include(packaging/install.cmake)
endif()
