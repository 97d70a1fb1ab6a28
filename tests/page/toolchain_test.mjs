// Building takin where nothing compiles for WebAssembly.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { statSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { scratch, sourcePath, writeScratch } from "./kit.mjs";

writeScratch("module.cpp", "int number;\n");
writeScratch("CMakeLists.txt", `cmake_minimum_required(VERSION 3.25)
project(trial NONE)
include("${sourcePath("cmake/Wasm.cmake")}")
set(module \${CMAKE_BINARY_DIR}/runtime.wasm)
takin_wasm_module(\${module} \${CMAKE_SOURCE_DIR}/module.cpp \${CMAKE_SOURCE_DIR})
add_custom_target(module ALL DEPENDS \${module})
`);

test("the module is empty without a toolchain, and follows changes to that", () => {
  const cmake = (...words) => execFileSync("cmake", words, { cwd: scratch, encoding: "utf8" });
  for (const [flags, works] of [
    [["-DTAKIN_WASM_COMPILER=no-such-compiler"], false],
    [["-UTAKIN_WASM_COMPILER", `-DTAKIN_WASM_FLAGS=--sysroot=${scratch}`], false],
    [["-DTAKIN_WASM_FLAGS="], true],
    [["-DTAKIN_WASM=OFF"], false],
  ]) {
    const said = cmake("-S", ".", "-B", "build", "-G", "Ninja", ...flags);
    cmake("--build", "build");
    assert.equal(said.includes("will have no Try it"), !works, said);
    assert.equal(statSync(join(scratch, "build/runtime.wasm")).size > 0, works, String(flags));
  }
});
