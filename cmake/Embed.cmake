# Writes OUTPUT, a C++ file that defines what base/embedded.h declares. PATHS are text files,
# relative to ROOT. BINARY is any file, and goes by its name alone.
# Run as: cmake -DROOT=... -DPATHS=... -DBINARY=... -DOUTPUT=... -P Embed.cmake
set(entries "")
foreach(path IN LISTS PATHS)
  file(READ "${ROOT}/${path}" text)
  string(APPEND entries "      {\"${path}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()

file(READ "${BINARY}" digits HEX)
string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${digits}")
cmake_path(GET BINARY FILENAME name)
string(APPEND entries "      {\"${name}\", {binary, sizeof binary - 1}},\n")

file(WRITE "${OUTPUT}" "#include \"base/embedded.h\"

#include <array>

std::span<const takin::EmbeddedFile> takin::embedded_files() {
  using namespace std::string_view_literals;
  static constexpr char binary[] = {${bytes}0};
  static constexpr auto files = std::to_array<EmbeddedFile>({
${entries}  });
  return files;
}
")
