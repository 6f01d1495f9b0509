#include "patch/environment.h"

#include <algorithm>

#include "base/error.h"
#include "base/locations.h"
#include "base/os.h"
#include "patch/cache.h"

namespace proj_ign::patch {
namespace fs = std::filesystem;

namespace {

// These two let `run` inside `run` or `env` start again from what the user had.
constexpr const char* own_path_variable = "PROJ_IGN_OWN_DATA";
constexpr const char* user_path_variable = "PROJ_IGN_USER_DATA";
// This one tells a Python package whether PROJ_DATA was made from its own database.
constexpr const char* stock_variable = "PROJ_IGN_STOCK_DATABASE";

/// Each item once, where it first stands.
std::string path_list(const std::vector<std::string>& items) {
  std::string list;
  for (auto item = items.begin(); item != items.end(); ++item) {
    if (item->find(':') != std::string::npos) {
      throw DataError{*item, tr("a search path cannot hold a colon: move this folder, or link to it")};
    }
    if (std::find(items.begin(), item, *item) == item) list += cat(list.empty() ? "" : ":", *item);
  }
  return list;
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

std::optional<fs::path> database_in_prefix_of(const std::string& command) {
  const auto program = find_program(command);
  if (!program) return std::nullopt;
  // A link leads from a virtual environment, or from /bin, to the real prefix.
  for (const fs::path& file : {fs::absolute(*program), fs::canonical(*program)}) {
    const fs::path database = file.parent_path() / "../share/proj/proj.db";
    if (is_file(database)) return fs::canonical(database.parent_path()) / database.filename();
  }
  return std::nullopt;
}

void add_module(Environment& environment, bool with_module) {
  const fs::path module = module_file();
  const auto before = split(variable("LD_PRELOAD").value_or(""), ": ");
  std::vector<std::string> preloaded = before;
  std::erase_if(preloaded, [&](const fs::path& file) { return file.filename() == module.filename(); });
  if (with_module) {
    if (!is_file(module)) throw DataError{module, tr("the module is missing: reinstall, or use --portable")};
    // LD_PRELOAD is also split at spaces, and LD_LIBRARY_PATH is not.
    const bool has_space = module.string().find(' ') != std::string::npos;
    preloaded.push_back(has_space ? module.filename() : module);
    if (has_space) {
      auto folders = split(variable("LD_LIBRARY_PATH").value_or(""), os::path_separator);
      folders.push_back(module.parent_path());
      environment.emplace_back("LD_LIBRARY_PATH", path_list(folders));
    }
  }
  if (with_module || preloaded != before) environment.emplace_back("LD_PRELOAD", path_list(preloaded));
}

/// Python runs the sitecustomize.py of our archive, which serves the packages that have a PROJ of their own.
std::string python_path() {
  std::string own = path_list({python_archive()});
  const auto before = variable("PYTHONPATH");
  if (!before) return own;
  return (*before + ':').starts_with(own + ':') ? *before : cat(own, ':', *before);
}

}  // namespace

fs::path python_archive() { return share_folder() / "python.zip"; }

std::optional<fs::path> find_program(const std::string& command) {
  if (command.find('/') != std::string::npos) return is_file(command) ? std::optional{command} : std::nullopt;
  for (const fs::path folder : split(variable("PATH").value_or("/usr/bin:/bin"), os::path_separator)) {
    if (is_file(folder / command) && os::is_executable(folder / command)) return folder / command;
  }
  return std::nullopt;
}

bool is_active() { return variable("PROJ_DATA") && variable("PROJ_DATA") == variable(own_path_variable); }

StockData stock_data_for(const std::string& command) {
  const auto given = is_active()             ? variable(user_path_variable)
                     : variable("PROJ_DATA") ? variable("PROJ_DATA")
                                             : variable("PROJ_LIB");
  const std::string user_path = given.value_or("");
  for (const fs::path folder : split(user_path, os::path_separator)) {
    if (is_file(folder / "proj.db")) return {folder / "proj.db", user_path};
  }
  const auto beside = database_in_prefix_of(command);
  return {beside ? *beside : own_database(), user_path};
}

std::optional<fs::path> overriding_database() {
  const auto chosen = variable("PROJ_USER_WRITABLE_DIRECTORY");
  const auto home = data_home();
  if (!chosen && !home) return std::nullopt;
  const fs::path database = (chosen ? fs::path{*chosen} : *home / "proj") / "proj.db";
  return is_file(database) ? std::optional{database} : std::nullopt;
}

Environment environment_for(const StockData& stock, bool with_module) {
  std::vector<fs::path> folders = search_path(stock.database);
  // The user's folders keep their order, ahead of the stock database's.
  const auto user_folders = split(stock.user_path, os::path_separator);
  folders.insert(folders.end() - 1, user_folders.begin(), user_folders.end());

  const std::string path = path_list({merged_folder(folders)});
  // PROJ_LIB is the name before PROJ 9.1.
  Environment environment{{"PROJ_DATA", path},
                          {"PROJ_LIB", path},
                          {own_path_variable, path},
                          {user_path_variable, stock.user_path},
                          {stock_variable, fs::absolute(stock.database)},
                          {"PYTHONPATH", python_path()}};
  add_module(environment, with_module);
  return environment;
}

void enter(const Environment& environment) {
  for (const auto& [name, value] : environment) os::set_variable(name, value);
}

}  // namespace proj_ign::patch
