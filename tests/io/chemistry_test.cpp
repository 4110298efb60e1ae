// The words for a surface's chemistry, on spheres and on walls.
#include "reader.h"

namespace chemistry {

using testing::DoubleNear;
using testing::HasSubstr;

using Chemistry = Reader;

auto about(double value) { return DoubleNear(value, 2e-5 * std::abs(value)); }

TEST_F(Chemistry, FormatThreeOpensInOtherUnits) {
  const std::string fixture = POLSPHERE_SOURCE_DIR "/tests/io/fixtures/format-3.polsphere";
  const polsphere_chemistry &found = material.chemistry;
  reading.units = "si";
  ASSERT_EQ(read(fixture, "silica"), "");
  EXPECT_THAT(found.groups[0], testing::FieldsAre(about(8e18), 7.5, false));
  EXPECT_THAT(found.stern, about(2.9));
  ASSERT_EQ(read(fixture, "protein"), "");
  ASSERT_EQ(found.group_count, 3);
  EXPECT_THAT(found.groups[0], testing::FieldsAre(about(4e17), 4.2, false));
  EXPECT_THAT(found.groups[1], testing::FieldsAre(about(3e17), 10.5, true));
  ASSERT_EQ(read(fixture, "latex"), "");
  EXPECT_TRUE(found.has_p && found.p == 0.4);
  ASSERT_EQ(read(fixture, "oxide"), "");
  EXPECT_THAT(material.regulation, about(0.05));
  reading.units = "lj";
  EXPECT_THAT(read(fixture, "silica"), HasSubstr("reduced units cannot be converted"));
}

TEST_F(Chemistry, OlderFormatsHaveNoneOfIt) {
  write("old", "# FORMAT: 2\nacid 2.5\nlatex 2.5 zeta 1 regulation/p 0.5\n");
  EXPECT_THAT(read("old", "acid"), HasSubstr("regulation/p is no keyword of format 2"));
  write("old", "# FORMAT: 2\nacid 2.5\nlatex 2.5 regulation 1F/m2\n");
  EXPECT_THAT(read("old", "acid"), HasSubstr("F/m2 is no unit of format 2"));
  write("old", "acid 2.5\nbase 3\nstern 4\n");
  ASSERT_EQ(read("old", "base"), "");
  EXPECT_EQ(material.permittivity, 3);
}

TEST_F(Chemistry, SilicaAndLatexAreShipped) {
  reading = {"si", POLSPHERE_SOURCE_DIR "/potentials"};
  ASSERT_EQ(read("colloids.polsphere", "silica_silanol"), "");
  EXPECT_THAT(material.chemistry.stern, about(2.9));
  ASSERT_EQ(read("colloids.polsphere", "carboxyl_latex"), "");
  EXPECT_THAT(material.chemistry.groups[0], testing::FieldsAre(about(2.5e17), 4.9, false));
}

TEST_F(Chemistry, WallsTakeTheSameWordsAndAChargeForEachArea) {
  polsphere_wall wall{};
  const auto parse_wall = [&](const std::string &words) {
    return parse_with(polsphere_parse_wall, "zlo 0 " + words, &wall);
  };
  reading.units = "si";
  ASSERT_EQ(parse_wall("4 acid 8/nm2 7.5 base 1e17 3 stern 2.9 F/m2"), "");
  EXPECT_EQ(wall.chemistry.group_count, 2);
  EXPECT_THAT(wall.chemistry.stern, about(2.9));
  for (const char *charge :
       {"-0.0016021766", "-1.6021766mC/m2", "-0.0016021766C/m2", "-0.01/nm2"}) {
    ASSERT_EQ(parse_wall(std::string("4 regulation/p 0.2 bare ") + charge), "");
    EXPECT_THAT(wall.bare, about(-0.0016021766)) << charge;
  }
  for (const Refusal &bad : std::vector<Refusal>{{"4 bare 1 zeta 1", "both zeta and bare"},
                                                 {"4 bare 1 sigma 1", "both bare and sigma"},
                                                 {"4 bare 1 regulation 1", "give regulation/p"},
                                                 {"4 sigma 1 acid 1 7", "remove sigma or acid"},
                                                 {"4 sigma 1 regulation/p 0.5", "zeta or bare"},
                                                 {"4 acid 1", "pK of acid is missing"},
                                                 {"inf acid 1 7", "draws its own charge"}})
    EXPECT_THAT(parse_wall(bad.input), HasSubstr(bad.message)) << bad.input;
}

TEST_F(Chemistry, IsRefusedWithTheReason) {
  std::string many = "2";
  for (int k = 0; k <= POLSPHERE_MAX_GROUPS; k++) many += " acid 1 7";
  for (const Refusal &bad :
       std::vector<Refusal>{{"2 acid 8/nm2", "write 'acid density pK'"},
                            {"2 acid 8 /nm2", "pK of acid is missing"},
                            {"2 acid 8/nm 7", "density of acid is '8/nm'"},
                            {"2 base -1 7", "density of base is -1"},
                            {"2 acid 1 7 zeta 1", "remove zeta or acid"},
                            {"2 acid 1 7 charge 1", "remove charge or acid"},
                            {"2 acid 1 7 regulation 1", "remove regulation or acid"},
                            {"2 acid 1 7 regulation/p 1", "remove regulation/p or acid"},
                            {"2 acid 1 7 radius 0", "point ion"},
                            {"2 acid 1 7 stern 0", "stern is 0"},
                            {"2 acid 1 7 stern -1F/m2", "positive capacitance"},
                            {"2 zeta 1 stern 1", "add acid or base"},
                            {"2 zeta 1 regulation/p 1.5", "regulation/p is 1.5"},
                            {"2 zeta 1 regulation/p 0.5 regulation 1", "keep one"},
                            {"2 charge 1 regulation/p 0.5", "zeta or bare"},
                            {"2 regulation 1F", "as in 0.05F/m2"},
                            {many.c_str(), "more than 12 kinds"}})
    EXPECT_THAT(parse(bad.input), HasSubstr(bad.message)) << bad.input;
  EXPECT_EQ(parse("inf acid 1 7 stern inf"), "");
  reading.units = "lj";
  EXPECT_THAT(parse("2 acid 8/nm2 7"), HasSubstr("no meaning in lj units"));
}

} // namespace chemistry
