# For FetchContent and add_subdirectory. It builds the library alone, with cargo and inside the build tree, and
# defines the targets of the installed package: posetgen::posetgen (shared) and posetgen::static.
cmake_minimum_required(VERSION 3.16...3.31)
project(posetgen LANGUAGES NONE)
if(TARGET posetgen::posetgen)
  return()
endif()

find_program(POSETGEN_CARGO cargo PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" DOC "Rust's build tool")
if(NOT POSETGEN_CARGO)
  message(FATAL_ERROR "posetgen is built with cargo, which was not found. Install Rust 1.95 or later from "
                      "https://rustup.rs, or set POSETGEN_CARGO to the program.")
endif()
if(APPLE OR WIN32 OR CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "posetgen's CMake build is for native builds on ELF systems, such as Linux. Elsewhere run "
                      "`cargo build --release`, and link the shared library that it leaves in target/release.")
endif()

file(STRINGS include/posetgen.h abi REGEX "^#define POSETGEN_ABI_VERSION ")
string(REGEX REPLACE ".* " "libposetgen.so." soname "${abi}")
set(built "${PROJECT_BINARY_DIR}/cargo/release")
set(shared "${PROJECT_BINARY_DIR}/${soname}")
set(sealed "${PROJECT_BINARY_DIR}/libposetgen.a")
# cargo looks for rustc on the path, and it may have been found elsewhere itself.
get_filename_component(tools "${POSETGEN_CARGO}" DIRECTORY)
set(with_rust "${CMAKE_COMMAND}" -E env --unset=CARGO_BUILD_TARGET "PATH=${tools}:$ENV{PATH}")

# cargo knows when there is nothing to do. The sampler is always optimised, whatever the build type is.
add_custom_target(posetgen_build
  COMMAND ${with_rust} "POSETGEN_SONAME=${soname}" "${POSETGEN_CARGO}" build --release --locked --lib
          --no-default-features --features capi --target-dir "${PROJECT_BINARY_DIR}/cargo"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${built}/libposetgen.so" "${shared}"
  BYPRODUCTS "${shared}" "${built}/libposetgen.a"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

add_library(posetgen::posetgen SHARED IMPORTED GLOBAL)
add_dependencies(posetgen::posetgen posetgen_build)
set_target_properties(posetgen::posetgen PROPERTIES
  IMPORTED_LOCATION "${shared}"
  IMPORTED_SONAME "${soname}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include")

add_custom_command(OUTPUT "${sealed}"
  COMMAND sh "${PROJECT_SOURCE_DIR}/packaging/seal.sh" "${built}/libposetgen.a" "${sealed}"
  DEPENDS posetgen_build "${built}/libposetgen.a"
  VERBATIM)
add_custom_target(posetgen_seal DEPENDS "${sealed}")
execute_process(COMMAND ${with_rust} sh "${PROJECT_SOURCE_DIR}/packaging/system-libraries.sh" OUTPUT_VARIABLE system)
separate_arguments(system UNIX_COMMAND "${system}")

add_library(posetgen::static STATIC IMPORTED GLOBAL)
add_dependencies(posetgen::static posetgen_seal)
set_target_properties(posetgen::static PROPERTIES
  IMPORTED_LOCATION "${sealed}"
  INTERFACE_INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/include"
  INTERFACE_LINK_LIBRARIES "${system}")
