# Writes OUTPUT, a C++ file in which LAYER::FUNCTION gives the text of every file under FOLDER.
# Run as: cmake -DFOLDER=... -DLAYER=... -DFUNCTION=... -DOUTPUT=... -P Embed.cmake
file(GLOB_RECURSE paths "${FOLDER}/*")
set(entries "")
foreach(path IN LISTS paths)
  cmake_path(GET path STEM LAST_ONLY name)
  file(READ "${path}" text)
  string(APPEND entries "      {\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"${LAYER}/${FUNCTION}.h\"

#include <array>

std::span<const takin::emit::EmbeddedFile> takin::${LAYER}::${FUNCTION}() {
  static constexpr auto files = std::to_array<emit::EmbeddedFile>({
${entries}  });
  return files;
}
")
