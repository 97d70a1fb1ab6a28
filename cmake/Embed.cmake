# Writes OUTPUT, a C++ file that holds the text of every file under FOLDER.
# Run as: cmake -DFOLDER=... -DOUTPUT=... -P Embed.cmake
file(GLOB_RECURSE paths "${FOLDER}/*")
set(entries "")
foreach(path IN LISTS paths)
  cmake_path(GET path STEM LAST_ONLY name)
  file(READ "${path}" text)
  string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"emit/embedded_skeletons.h\"

#include <array>

std::span<const takin::emit::EmbeddedFile> takin::emit::embedded_skeletons() {
  static constexpr auto files = std::to_array<EmbeddedFile>({
${entries}  });
  return files;
}
")
