// Runs the scripts of the manual. A "lammps" code block is a complete script; fragments are "text".
#include "plugin/support/lammps.h"

#include <filesystem>
#include <fstream>

namespace {

namespace fs = std::filesystem;

const fs::path checkout = POLSPHERE_SOURCE_DIR;

Words scripts_of(const fs::path &page) {
  Words scripts;
  std::ifstream lines(page);
  bool inside = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.find("```") != std::string::npos) {
      inside = line.find("```lammps") != std::string::npos;
      if (inside) scripts.emplace_back();
    } else if (inside) {
      scripts.back() += line + "\n";
    }
  }
  return scripts;
}

// In order, in one folder that looks like the checkout after `make build`.
std::vector<Outcome> run_scripts_of(const fs::path &page) {
  const Scratch scratch;
  fs::create_directory(scratch.path("build"));
  fs::create_symlink(POLSPHERE_PLUGIN, scratch.path("build/polsphereplugin.so"));
  for (const char *folder : {"potentials", "examples"})
    fs::create_directory_symlink(checkout / folder, scratch.path(folder));

  std::vector<Outcome> outcomes;
  for (const std::string &script : scripts_of(page)) {
    Launch launch; // which loads the plugin, as a pip install does
    launch.environment = {"LAMMPS_POTENTIALS=potentials", "LAMMPS_PLUGIN_PATH=build"};
    scratch.write("in.manual", script);
    outcomes.push_back(scratch.execute({POLSPHERE_LMP, "-in", "in.manual", "-nocite"}, launch));
    EXPECT_TRUE(succeeded(outcomes.back())) << "in " << page << ":\n" << script;
  }
  return outcomes;
}

TEST(Manual, EveryScriptRuns) {
  size_t count = run_scripts_of(checkout / "README.md").size();
  for (const auto &file : fs::directory_iterator(checkout / "docs")) {
    const bool has_own_test = file.path().filename() == "tutorial.md";
    if (file.path().extension() == ".md" && !has_own_test) count += run_scripts_of(file).size();
  }
  EXPECT_GT(count, 0U);
}

Words lines_with(const std::vector<Outcome> &outcomes, const std::string &text) {
  Words lines;
  for (const Outcome &outcome : outcomes)
    for (const std::string &line : outcome.lines_with(text)) lines.push_back(line);
  return lines;
}

double smallest_gap_behind(const std::string &core, const std::vector<Outcome> &outcomes) {
  const std::string label = "smallest gap behind " + core + ": ";
  return std::stod(lines_with(outcomes, label).at(0).substr(label.size()));
}

TEST(Manual, TutorialPrintsWhatItSays) {
  const fs::path page = checkout / "docs/tutorial.md";
  std::ifstream file(page);
  std::string prose;
  std::getline(file, prose, '\0');
  const std::vector<Outcome> outcomes = run_scripts_of(page);

  const Words pressures = lines_with(outcomes, "Pa with ");
  EXPECT_EQ(pressures.size(), 4U);
  for (const std::string &line : pressures)
    EXPECT_NE(prose.find("\n" + line + "\n"), std::string::npos) << line;

  // The cores begin at gaps of 4 nm and of 0, whatever the radii, and kT presses them in by 1 nm.
  EXPECT_NEAR(smallest_gap_behind("lepton/sphere", outcomes), 2, 2);
  EXPECT_NEAR(smallest_gap_behind("granular", outcomes), -1.5, 1.5);
}

} // namespace
