# Run by the build. Writes the files of PARTS, one after the other, to OUTPUT.
set(joined "")
foreach(part IN LISTS PARTS)
  file(READ "${part}" text)
  string(APPEND joined "\n${text}")
endforeach()

# One connection may run the patch twice.
string(REGEX MATCHALL "CREATE TEMP [A-Z]+ [a-z_]+" temporaries "${joined}")
foreach(temporary IN LISTS temporaries)
  string(REGEX REPLACE "CREATE TEMP ([A-Z]+) " "DROP \\1 IF EXISTS temp." drop "${temporary}")
  string(APPEND joined "${drop};\n")
endforeach()
file(WRITE "${OUTPUT}" "${joined}")
