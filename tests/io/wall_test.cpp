// The words of a wall.
#include "reader.h"

#include <cmath>

namespace {

class WallWords : public Reader {
protected:
  std::string parse_wall(const std::string &line) {
    return parse_with(polsphere_parse_wall, line, &wall);
  }

  polsphere_wall wall = {};
};

template <class... Values> auto is_linear_wall(Values... values) {
  return testing::FieldsAre(values..., false, 0, testing::FieldsAre(false, 0, 0, testing::_, 0),
                            false);
}

TEST_F(WallWords, GiveTheFaceThePositionAndTheSurface) {
  ASSERT_EQ(parse_wall("yhi -2.5 4 regulation 0.5 sigma -3e-3"), "");
  EXPECT_THAT(wall, is_linear_wall(1, true, -2.5, 4, -3e-3, 0.5, false, false, 0, 0));
  ASSERT_EQ(parse_wall("zlo 7 inf"), "");
  EXPECT_THAT(wall, is_linear_wall(2, false, 7, INFINITY, 0, 0, false, false, 0, 0));
  ASSERT_EQ(parse_wall("xlo 0 inf potential 0.3"), "");
  EXPECT_THAT(wall, is_linear_wall(0, false, 0, INFINITY, 0, 0, true, false, 0.3, 0));
}

TEST_F(WallWords, TakeMillivolts) {
  ASSERT_EQ(parse_wall("zlo 0 4 zeta -50mV"), "");
  EXPECT_TRUE(wall.has_zeta);
  EXPECT_NEAR(wall.zeta, -0.050 * 23.0605, 1e-5); // kcal/mol in an electronvolt
  reading.units = "metal";
  ASSERT_EQ(parse_wall("zlo 0 inf potential 25 mV"), "");
  EXPECT_NEAR(wall.potential, 0.025, 1e-7);
  reading.units = "lj";
  EXPECT_THAT(parse_wall("zlo 0 4 zeta 25mV"), testing::HasSubstr("zeta is 25 mV, but lj units"));
}

TEST_F(WallWords, AreRefusedWithTheReason) {
  for (const Refusal &bad :
       std::vector<Refusal>{{"", "missing its face"},
                            {"zlo", "missing its position"},
                            {"zlo 0", "eps is missing"},
                            {"top 0 4", "face is 'top'"},
                            {"zlo nan 4", "position is 'nan'"},
                            {"zlo 0 glass", "eps is 'glass'"},
                            {"zlo 0 -4", "eps is -4"},
                            {"zlo 0 4 charge 1", "unknown keyword 'charge'"},
                            {"zlo 0 4 sigma", "write 'sigma s'"},
                            {"zlo 0 4 sigma 1 sigma 2", "sigma is given twice"},
                            {"zlo 0 4 zeta 1V", "zeta is '1V'"},
                            {"zlo 0 4 zeta 1 sigma 2", "both zeta and sigma"},
                            {"zlo 0 inf sigma 2", "draws its own charge"}})
    EXPECT_THAT(parse_wall(bad.input), testing::HasSubstr(bad.message)) << bad.input;
  EXPECT_EQ(wall.permittivity, 0);
}

TEST_F(WallWords, MayNotBeNull) {
  const char *const words[] = {"zlo", nullptr, "4"};
  EXPECT_EQ(polsphere_parse_wall(handle, &reading, 3, words, &wall), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(polsphere_parse_wall(handle, &reading, 3, nullptr, &wall), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(polsphere_parse_wall(handle, nullptr, 1, words, &wall), POLSPHERE_BAD_INPUT);
  EXPECT_EQ(polsphere_parse_wall(handle, &reading, 1, words, nullptr), POLSPHERE_BAD_INPUT);
}

} // namespace
