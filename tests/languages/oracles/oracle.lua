-- For each path on standard input, prints 1 if Lua compiles the file, as `luac -p` does, and 0 if not.
for path in io.lines() do
  print(loadfile(path, "t") and 1 or 0)
end
