# The runtime as WebAssembly, for the page of `takin report`.
option(TAKIN_WASM "Give the report its Try it, if clang can compile for wasm32-wasi" ON)
set(TAKIN_WASM_FLAGS "" CACHE STRING "More flags for that clang, such as --sysroot")

# Writes OUTPUT from SOURCE, which may include the headers in ROOT/runtime. Without the toolchain,
# OUTPUT is empty. None of the flags for takin itself apply.
function(takin_wasm_module output source root)
  set(works FALSE)
  if(TAKIN_WASM)
    find_program(TAKIN_WASM_COMPILER NAMES clang++ clang++-14 NO_CMAKE_FIND_ROOT_PATH
                 DOC "A clang++ that can compile for wasm32-wasi")
    separate_arguments(more_flags NATIVE_COMMAND "${TAKIN_WASM_FLAGS}")
    set(compile ${TAKIN_WASM_COMPILER} --target=wasm32-wasi -std=c++17 -Os -DNDEBUG -fno-exceptions
        -fno-rtti -mexec-model=reactor -Wl,--strip-all ${more_flags})
    takin_try_wasm(works "${compile}")
  endif()

  if(works)
    file(GLOB headers CONFIGURE_DEPENDS ${root}/runtime/*.h)
    add_custom_command(OUTPUT ${output} COMMAND ${compile} -I${root} ${source} -o ${output}
                       DEPENDS ${source} ${headers} VERBATIM)
  else()
    message(STATUS "takin: no WebAssembly, so the pages of `takin report` will have no Try it")
    add_custom_command(OUTPUT ${output} COMMAND ${CMAKE_COMMAND} -E rm -f ${output}
                       COMMAND ${CMAKE_COMMAND} -E touch ${output} VERBATIM)
  endif()
endfunction()

# Only success is remembered, so that a toolchain that is installed later is found.
function(takin_try_wasm result compile)
  if(NOT "${compile}" STREQUAL "${TAKIN_WASM_WORKS_WITH}")
    set(trial ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/wasm_trial)
    file(WRITE ${trial}.cpp "#include <string>\nstd::string text(99, ' ');\n")
    execute_process(COMMAND ${compile} ${trial}.cpp -o ${trial}.wasm
                    RESULT_VARIABLE status OUTPUT_QUIET ERROR_FILE ${trial}.log)
    if(NOT status EQUAL 0)
      message(STATUS "takin: ${TAKIN_WASM_COMPILER} cannot compile for wasm32-wasi; see ${trial}.log")
      return()
    endif()
    set(TAKIN_WASM_WORKS_WITH "${compile}" CACHE INTERNAL "")
  endif()
  set(${result} TRUE PARENT_SCOPE)
endfunction()
