// The subcommands that set up a PROJ client. They load neither PROJ nor GDAL.
#pragma once

#include "commands/command.h"

namespace proj_ign::commands {

/// How many of a command line's words are ours. The rest are those of the program that `run` starts, and must
/// reach it as they are, which an option parser would not ensure.
int own_word_count(int argc, char** argv);

/// `program` is the rest of the command line, closed by a null pointer.
void add_run(Command& parent, char** program);
void add_env(Command& parent);
void add_doctor(Command& parent);
void add_db(Command& parent);
void add_list(Command& parent);

inline void add_portable_flag(Command& command, bool& portable) {
  command.flag("--portable", portable, tr("Do without the module: the same answers, more slowly"));
}

}  // namespace proj_ign::commands
