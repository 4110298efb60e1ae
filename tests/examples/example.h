// Runs an example in its short form, from a copy outside the checkout.
#pragma once

#include "plugin/support/lammps.h"

#include <filesystem>

class Example : public testing::Test {
protected:
  // The plugin's folder starts without the C programs.
  Example() {
    std::filesystem::copy(POLSPHERE_SOURCE_DIR "/examples", scratch.path("examples"),
                          std::filesystem::copy_options::recursive);
    std::filesystem::create_directory(scratch.path("plugins"));
    add_to_plugin_folder(POLSPHERE_PLUGIN);
  }

  void add_to_plugin_folder(const std::filesystem::path &file) const {
    std::filesystem::create_symlink(file, scratch.path("plugins") / file.filename());
  }

  [[nodiscard]] Outcome python(Words arguments) const {
    const char *inherited = std::getenv("PATH");
    Launch launch;
    launch.environment = {"LAMMPS_PLUGIN_PATH=plugins", "PYTHONDONTWRITEBYTECODE=1",
                          "PYTHONPATH=" POLSPHERE_BINARY_DIR "/python",
                          "PATH=" + std::filesystem::path(POLSPHERE_LMP).parent_path().string() +
                              ":" + (inherited != nullptr ? inherited : "")};
    arguments.insert(arguments.begin(), POLSPHERE_PYTHON);
    return scratch.execute(arguments, launch);
  }

  void run(const std::string &name) {
    outcome = python({"examples/" + name + "/run.py", "--short", "--output", "my results"});
    ASSERT_TRUE(succeeded(outcome));
    EXPECT_EQ(file(name + ".png").substr(1, 3), "PNG");
  }

  [[nodiscard]] std::string file(const std::string &name) const {
    return scratch.read("my results/" + name);
  }

  [[nodiscard]] double result(const std::string &name) const {
    const std::string summary = "\n" + file("summary.txt");
    const std::string label = "\n" + name + ": ";
    const size_t place = summary.find(label);
    if (place == std::string::npos) throw std::runtime_error("no " + name + " in" + summary);
    return std::stod(summary.substr(place + label.size()));
  }

  Scratch scratch;
  Outcome outcome;
};
