# Writes OUTPUT, a C++ file that defines what base/embedded.h declares. PATHS are relative to ROOT.
# Run as: cmake -DROOT=... -DPATHS=... -DOUTPUT=... -P Embed.cmake
set(entries "")
foreach(path IN LISTS PATHS)
  file(READ "${ROOT}/${path}" text)
  string(APPEND entries "      {\"${path}\", R\"embedded(${text})embedded\"sv},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"base/embedded.h\"

#include <array>

std::span<const takin::EmbeddedFile> takin::embedded_files() {
  using namespace std::string_view_literals;
  static constexpr auto files = std::to_array<EmbeddedFile>({
${entries}  });
  return files;
}
")
