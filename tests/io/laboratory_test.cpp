// The keywords of format 2: zeta, bare, shell and confine.
#include "io/reader.h"

namespace laboratory {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;

using Laboratory = Reader;

const std::string fixture = POLSPHERE_SOURCE_DIR "/tests/io/fixtures/format-2.polsphere";

TEST_F(Laboratory, FormatTwoOpensInOtherUnits) {
  reading.units = "si";
  ASSERT_EQ(read(fixture, "silica"), "");
  EXPECT_TRUE(material.has_zeta && !material.has_bare && !material.has_confine);
  EXPECT_NEAR(material.zeta, -0.06, 1e-7);
  EXPECT_NEAR(material.shell_thickness, 0.5e-9, 1e-20);
  EXPECT_EQ(material.shell_permittivity, 30);

  ASSERT_EQ(read(fixture, "latex"), "");
  EXPECT_TRUE(material.has_bare && !material.has_zeta);
  EXPECT_NEAR(material.bare, -5000 * 1.602177e-19, 1e-21);

  ASSERT_EQ(read(fixture, "enzyme"), "");
  EXPECT_TRUE(material.has_confine);
  EXPECT_NEAR(material.confine, 0.15e-9, 1e-20);

  reading.units = "lj";
  for (const char *name : {"silica", "latex", "gold"})
    EXPECT_THAT(read(fixture, name), HasSubstr("reduced units cannot be converted")) << name;
}

TEST_F(Laboratory, OlderFilesMayUseTheNewKeywordsAsNames) {
  for (const std::string tag : {"", "# FORMAT: 1\n"}) {
    write("m.polsphere", tag + "shell 2\nbare 3 radius 1\n");
    EXPECT_EQ(read("m.polsphere", "bare"), "");
  }
  write("m.polsphere", "# FORMAT: 2\na 2\n  bare 3\n");
  EXPECT_THAT(read("m.polsphere", "a"), HasSubstr("3: the keyword bare cannot name a material"));
  write("m.polsphere", "# FORMAT: 1\na 2 bare 3\n");
  EXPECT_THAT(read("m.polsphere", "a"), HasSubstr("change the file's tag to FORMAT: 2"));
  write("m.polsphere", "a 2 bare 3\n");
  EXPECT_EQ(read("m.polsphere", "a"), "");
}

TEST_F(Laboratory, ACapMayBeGivenInMillivolts) {
  reading.units = "si";
  ASSERT_EQ(parse("2 cap -20mV 90 0 0 1 cap 3e-18 30 1 0 0 cap 15 mV 45 0 1 0"), "");
  ASSERT_EQ(material.cap_count, 3);
  const auto numbers = [&](int k) {
    return std::vector{material.caps[k].zeta, material.caps[k].charge * 1e18,
                       material.caps[k].half_angle};
  };
  EXPECT_THAT(numbers(0), testing::Pointwise(DoubleNear(1e-7), {-0.02, 0.0, 90.0}));
  EXPECT_THAT(numbers(1), testing::Pointwise(DoubleNear(1e-7), {0.0, 3.0, 30.0}));
  EXPECT_THAT(numbers(2), testing::Pointwise(DoubleNear(1e-7), {0.015, 0.0, 45.0}));

  write("m.polsphere", "# UNITS: nano FORMAT: 3\na 2 cap 30mV 90 0 0 1\n");
  ASSERT_EQ(read("m.polsphere", "a"), "");
  EXPECT_NEAR(material.caps[0].zeta, 0.03, 1e-7);
  write("m.polsphere", "# FORMAT: 2\na 2 cap 30mV 90 0 0 1\n");
  EXPECT_THAT(read("m.polsphere", "a"), HasSubstr("change the file's tag to FORMAT: 3"));

  EXPECT_THAT(parse("2 cap 15 mV 45 0 1"), HasSubstr("missing a value"));
  EXPECT_THAT(parse("2 cap 15V 45 0 1 0"), HasSubstr("a potential such as -20mV"));
  reading.units = "lj";
  EXPECT_THAT(parse("2 cap 15mV 45 0 1 0"), HasSubstr("lj units have no millivolt"));
}

TEST_F(Laboratory, ConfineCountsTheChargesThatItMoves) {
  write("a.pqr", "ATOM 1 N ION 1 6.0 0.0 8.0 2.0 1.5\nATOM 2 O ION 1 0.0 5.5 0.0 -1.0 1.5\n"
                 "ATOM 3 O ION 1 1.0 0.0 0.0 1.0 1.5\nATOM 4 C ION 1 0.0 0.0 30.0 0.0 1.5\n");
  ASSERT_EQ(parse("2 radius 8 shell 2 30 confine 1 pqr a.pqr origin 0 0 0"), "");
  polsphere_confinement found{};
  ASSERT_EQ(polsphere_measure_confinement(handle, &material, &found), POLSPHERE_OK);
  EXPECT_EQ(found.moved, 2);
  EXPECT_THAT(found.dipole_before, ElementsAre(13, -5.5, 16));
  EXPECT_THAT(found.dipole_after, testing::Pointwise(DoubleNear(1e-12), {7.0, -5.0, 8.0}));
}

TEST_F(Laboratory, EachConflictIsNamed) {
  write("a.pqr", "ATOM 1 N ION 1 0.0 0.0 5.0 1.0 1.5\n");
  reading.units = "lj";
  for (const auto &[input, message] :
       std::vector<Refusal>{{"2 zeta 1 bare 1", "remove bare or zeta"},
                            {"2 zeta 1 charge 1", "remove charge or zeta"},
                            {"2 zeta 1 potential 1", "remove potential or zeta"},
                            {"2 bare 1 cap 1 90 0 0 1", "remove cap or bare"},
                            {"2 bare 1 pqr a.pqr", "remove pqr or bare"},
                            {"2 bare 1 dipole yes", "remove dipole or bare"},
                            {"2 bare 1 regulation 1", "give zeta in place of bare"},
                            {"2 bare 1e60", "bare is 1e+60"},
                            {"2 zeta 1 radius 0", "no surface for zeta or bare"},
                            {"2 zeta 5 mV", "zeta is 5 mV, but lj units"},
                            {"2 zeta 5V", "zeta is '5V'"},
                            {"2 shell 1", "write 'shell thickness eps'"},
                            {"2 shell -1 2", "thickness of shell is -1"},
                            {"2 shell 1 0", "eps of shell is 0"},
                            {"2 shell 1 2 radius 1", "leaves no core"},
                            {"2 radius 5.5 shell 1 2 pqr a.pqr origin 0 0 0", "at least 6.0000"},
                            {"2 radius 4 pqr a.pqr origin 0 0 0", "add 'confine depth'"},
                            {"2 radius 4 confine 1", "add pqr or remove confine"},
                            {"2 pqr a.pqr confine 1", "add radius"},
                            {"2 pqr a.pqr radius 4 confine -1", "confine is -1"},
                            {"2 pqr a.pqr radius 4 shell 2 3 confine 3", "the core's radius, 2"}})
    EXPECT_THAT(parse(input), HasSubstr(message)) << input;
}

} // namespace laboratory
