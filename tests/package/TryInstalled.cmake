# Installs the build in TAKIN_BUILD under SCRATCH, moves it, and builds this folder's projects
# against it. scripts/try-packages does more, and takes minutes.
# Run as: cmake -DTAKIN_BUILD=... -DCONFIG=... -DGENERATOR=... -DSCRATCH=... -P TryInstalled.cmake
cmake_minimum_required(VERSION 3.25)

function(run)
  execute_process(COMMAND ${ARGV} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# A user need not have what takin was built with.
function(build project folder)
  foreach(package fmt tsl-robin-map nlohmann_json CLI11 Threads)
    list(APPEND flags -DCMAKE_DISABLE_FIND_PACKAGE_${package}=ON)
  endforeach()
  run(${CMAKE_COMMAND} -S ${project} -B ${folder} -G ${GENERATOR} -Werror=dev --no-warn-unused-cli
      "-Dtakin_ROOT=${SCRATCH}/moved prefix" ${flags})
  run(${CMAKE_COMMAND} --build ${folder})
endfunction()

unset(ENV{CMAKE_BUILD_TYPE})
unset(ENV{DESTDIR})
file(REMOVE_RECURSE ${SCRATCH})
# Naming the one component leaves alone the manifest of a real installation.
run(${CMAKE_COMMAND} --install ${TAKIN_BUILD} --config "${CONFIG}" --component Unspecified
    --prefix ${SCRATCH}/prefix)
file(RENAME ${SCRATCH}/prefix "${SCRATCH}/moved prefix")

build(${CMAKE_CURRENT_LIST_DIR} ${SCRATCH}/consumer)
run(${CMAKE_CTEST_COMMAND} --test-dir ${SCRATCH}/consumer --output-on-failure --no-tests=error)
build(${CMAKE_CURRENT_LIST_DIR}/foreign ${SCRATCH}/foreign)
file(REMOVE_RECURSE ${SCRATCH})
