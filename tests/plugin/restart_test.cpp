// Restart files, and the life cycle of the plugin in a LAMMPS and of several in one process.
#include "systems.h"

#include <filesystem>

namespace {

class Restart : public OnRanks {};
RUN_ON_ONE_AND_TWO_RANKS(Restart);

// Every keyword of pair_coeff but pqr, which the tests of material files restart.
const Words rich_materials = {"3 radius 1 charge 1 cap 2 50 0 0 1 regulation 0.05 dipole yes",
                              "NULL", "inf potential 0.7"};
const Suspension rich = suspension_of("hybrid sphere dipole");

// Each keyword is far enough from its default to change the force after a few steps.
const std::vector<Case> settings = {
    {"series", "order 3 nmax 2 smooth 2"},
    {"fixed", "sweeps 1 tol 1e-10 accuracy 1e-2 precision double maxradius 1.4"},
    {"chosen", "nmax auto accuracy 3e-2 tol 1e-10 precision double"},
    {"solved", "nmax 1 contact yes tol 1e-10"},
    {"plain", "nmax auto contact no accuracy 3e-2 tol 1e-10 precision double"},
    {"loose", "tol 3e-2 warm no"}};

const std::string continued = "fix move all nve/sphere update dipole\nrun 3 post no\n";

TEST_P(Restart, BringsBackAllSettingsOnAnotherNumberOfRanks) {
  std::string write;
  std::string read;
  for (const Case &setting : settings) {
    write += rich.create() + "dielectric 2\n" + polsphere(setting.commands, rich_materials) +
             "write_restart " + setting.name + "\n" + continued + measure(setting.name);
    read += "clear\nread_restart " + setting.name + "\ndielectric 2\n" + probes + continued +
            measure(setting.name);
  }
  const Scratch folder;
  const Outcome before = folder.run(write, {GetParam()});
  const Outcome after = folder.run(read, {3 - GetParam()});
  ASSERT_TRUE(succeeded(before));
  ASSERT_TRUE(succeeded(after));
  for (const Case &setting : settings)
    EXPECT_TRUE(agree(state(after, setting.name), state(before, setting.name), 1e-8))
        << setting.name;
}

// LAMMPS itself forgets which pairs each part of a hybrid had.
TEST_P(Restart, BringsBackTheTypesUnderHybrid) {
  const Scratch folder;
  const Outcome before = folder.run(rich.create() + over_core("order 3 nmax 2", rich_materials) +
                                        evaluate("state") + "write_restart saved\n",
                                    {GetParam()});
  const Outcome after = folder.run("read_restart saved\npair_coeff * * lj/cut 1 2.2\n"
                                   "pair_coeff * * polsphere\n" +
                                       probes + evaluate("state"),
                                   {3 - GetParam()});
  ASSERT_TRUE(succeeded(after));
  EXPECT_TRUE(agree(state(after, "state"), state(before, "state"), 1e-10));
}

TEST_P(Restart, NeverUsesAnotherDielectricInSilence) {
  const Scratch folder;
  const std::string system = Suspension().create() + polsphere(exact);
  const Outcome before = folder.run(system + "dielectric 80\n" + evaluate("water") +
                                    "write_restart saved\ndielectric 20\n" + evaluate("solvent"));
  const auto restart = [&](const std::string &commands) {
    return folder.run("read_restart saved\n" + commands + probes + evaluate("state"), {GetParam()});
  };
  const Outcome forgotten = restart("");
  EXPECT_TRUE(agree(state(forgotten, "state"), state(before, "water"), 1e-9));
  const Outcome changed = restart("dielectric 20\n");
  EXPECT_TRUE(warned_once(changed, {"dielectric", "80", "20"}));
  EXPECT_TRUE(agree(state(changed, "state"), state(before, "solvent"), 1e-9));
}

TEST_P(Restart, TheDielectricOfAFileIsForgottenWithItsSystem) {
  const std::string system = Suspension().create() + polsphere(exact);
  const Outcome out = run(system + evaluate("first") + "dielectric 80\nwrite_restart saved\n" +
                          "clear\nread_restart saved\n" + system + evaluate("second"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("WARNING: polsphere"), Words{});
  EXPECT_TRUE(agree(state(out, "second"), state(out, "first"), 1e-12));
}

TEST_P(Restart, ACopyWithoutInitializationKeepsTheTypes) {
  const std::string copy = "write_restart first\nclear\nread_restart first\n"
                           "write_restart second noinit\nclear\nread_restart second\n";
  const Outcome out =
      run(rich.create() + polsphere(exact, rich_materials) + evaluate("alone") + copy + probes +
          evaluate("alone_copied") + rich.create() + over_core(exact, rich_materials) +
          evaluate("hybrid") + copy + "pair_coeff * * lj/cut 1 2.2\npair_coeff * * polsphere\n" +
          probes + evaluate("hybrid_copied"));
  ASSERT_TRUE(succeeded(out));
  for (const std::string name : {"alone", "hybrid"})
    EXPECT_TRUE(agree(state(out, name + "_copied"), state(out, name), 1e-9)) << name;
}

// The record opens with its mark, a version and a length of four bytes each, and a checksum of 8.
TEST_P(Restart, ANewerOrDamagedRecordIsAnError) {
  const Scratch folder;
  ASSERT_TRUE(
      succeeded(folder.run(Suspension().create() + polsphere("") + "write_restart good\n")));
  const std::string good = folder.read("good");
  const size_t record = good.find("POLSPHER");
  const auto read = [&](const std::string &bytes) {
    folder.write("bad", bytes);
    return folder.run("read_restart bad\nrun 0\n", {GetParam()});
  };
  const auto with_byte = [&](size_t offset) {
    return std::string(good).replace(record + offset, 1, "c");
  };
  EXPECT_TRUE(refused(read(with_byte(8)), {"version 99", "newer"}));
  EXPECT_TRUE(refused(read(with_byte(15)), {"damaged"}));
  EXPECT_TRUE(refused(read(with_byte(40)), {"damaged"}));
}

// A file of each format, which every later release must read. in.format-N wrote it.
TEST_P(Restart, EachFixtureGivesTheForcesOfTheScriptThatWroteIt) {
  const Scratch folder;
  std::filesystem::copy(POLSPHERE_SOURCE_DIR "/tests/plugin/fixtures", folder.path());
  for (const std::string format : {"format-1", "format-2", "format-3"}) {
    std::string script = folder.read("in." + format);
    if (format < "format-3") // whose runs go on in the linear model
      script.insert(script.find('\n', script.find("pair_style")), " nonlinear no");
    const std::string stored =
        "read_restart " + format + ".restart\n" + probes + evaluate("stored");
    const std::string scripted = "clear\n" + script + probes + evaluate("scripted");
    const Outcome out = folder.run(stored + scripted, {GetParam()});
    ASSERT_TRUE(succeeded(out));
    EXPECT_TRUE(agree(state(out, "stored"), state(out, "scripted"), 1e-9)) << format;
  }
}

TEST(LifeCycle, ThePluginCanBeLoadedTwiceAndOutlivesClear) {
  const std::string load = "plugin load \"" POLSPHERE_PLUGIN "\"\n";
  const std::string work = polsphere("sweeps 2") + "fix move all nve\nrun 2 post no\n";
  const Outcome out =
      run_lammps(Suspension().create() + work + "run 2 post no\n" + measure("once") +
                 Suspension().create() + load + work + load + "run 2 post no\n" + measure("again"));
  ASSERT_TRUE(succeeded(out));
  EXPECT_TRUE(agree(state(out, "again"), state(out, "once"), 1e-12));
}

// A copy of the plugin with another number in it stands for one that was built elsewhere.
TEST(LifeCycle, AnotherUpdateOfTheReleaseIsNamedAndRefused) {
  const Scratch folder;
  const std::string title = folder.run("").lines_with("LAMMPS (").at(0);
  if (title.find("Update ") == std::string::npos) GTEST_SKIP() << title << " is no update";
  const std::string update = title.substr(title.find("Update "), 8);
  std::filesystem::copy(POLSPHERE_PLUGIN, folder.path("other.so"));
  std::string plugin = folder.read("other.so");
  for (size_t at = 0; (at = plugin.find(update, at)) != std::string::npos;) plugin[at += 7] = '0';
  folder.write("other.so", plugin);
  folder.write("in.other", "plugin load ./other.so\n" + dimer(3) + polsphere("", two_materials));
  EXPECT_TRUE(refused(folder.execute({POLSPHERE_LMP, "-in", "in.other", "-log", "none"}),
                      {"built for", "(Update 0", "loaded into", "(" + update}));
}

// A LAMMPS that was built as C++20 has no fmt, and that of late 2026 no find_fix().
TEST(LifeCycle, ThePluginImportsNothingThatLaterReleasesLack) {
  const Outcome imports = Scratch().execute({"nm", "-DCu", POLSPHERE_PLUGIN});
  ASSERT_EQ(imports.lines_with("lammps_version").size(), 1);
  EXPECT_EQ(imports.lines_with("fmt::"), Words{});
  EXPECT_EQ(imports.lines_with("find_fix"), Words{});
}

TEST(LifeCycle, LammpsRemindsOfThePaperOnce) {
  const Scratch folder;
  folder.write("in.cite", "plugin load \"" POLSPHERE_PLUGIN "\"\n" + dimer(3) +
                              polsphere("", two_materials) + "run 0\nrun 0\n");
  const Outcome out = folder.execute({POLSPHERE_LMP, "-in", "in.cite", "-log", "none"});
  ASSERT_TRUE(succeeded(out));
  EXPECT_EQ(out.lines_with("arxiv.org/abs/2512.08682").size(), 1);
}

const std::string two_steps = "run 2 post no\n" + print("energy", "pe");

TEST(LifeCycle, TwoLivePythonInstancesKeepTheirOwnSettings) {
  const Scratch folder;
  const std::string moving = Suspension().create() + "fix move all nve\n";
  folder.write("a", moving + polsphere("sweeps 2 nmax 6"));
  folder.write("b", moving + "dielectric 3\n" + polsphere("nmax 2 isa portable", sized_materials));
  folder.write("steps", two_steps);
  const Outcome together = run_python(folder, R"(
a, b = start('a'), start('b')
for instance in (a, b, a, b):
    instance.file('steps')
a.close()
b.file('steps')
)");
  ASSERT_TRUE(succeeded(together));
  const Numbers apart = folder
                            .run("include a\n" + two_steps + two_steps + "include b\n" + two_steps +
                                 two_steps + two_steps)
                            .values("energy");
  EXPECT_TRUE(
      agree(together.values("energy"), {apart[0], apart[2], apart[1], apart[3], apart[4]}, 1e-12));
}

TEST(LifeCycle, APythonSessionGoesOnAfterErrors) {
  const Scratch folder;
  folder.write("system", Suspension().create() + polsphere(exact) + "run 0 post no\n" +
                             print("energy", "pe"));
  folder.write("steps", two_steps);
  const Outcome out = run_python(folder, R"(
session = start('system')
for mistake in ('pair_style polsphere 2 1 nmax 1 order x', 'pair_coeff * * 7 radius -1'):
    try:
        session.command(mistake)
    except Exception:
        session.file('steps')
)");
  ASSERT_TRUE(succeeded(out));
  const Numbers energy = out.values("energy");
  EXPECT_TRUE(agree(energy, Numbers(3, energy.at(0)), 1e-10));
}

} // namespace
