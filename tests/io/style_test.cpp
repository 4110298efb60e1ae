// The words of pair_style, and numbers as people type and paste them.
#include "reader.h"

#include <cmath>

namespace {

using testing::HasSubstr;

class StyleWords : public Reader {
protected:
  std::string parse_style(const std::string &line) {
    const auto parser = [](polsphere *of, const polsphere_reading *, int count,
                           const char *const *words, polsphere_style *result) {
      return polsphere_parse_style(of, count, words, result);
    };
    return parse_with(parser, line, &style);
  }

  polsphere_settings complete(const char *units, double dielectric) {
    const polsphere_medium medium{units, dielectric, 0};
    polsphere_settings settings{};
    EXPECT_EQ(polsphere_complete_style(handle, &style, &medium, &settings, nullptr), POLSPHERE_OK);
    return settings;
  }

  [[nodiscard]] std::string warnings() const {
    const polsphere_advice advice = polsphere_last_advice(handle);
    std::string all;
    for (int k = 0; k < advice.count; k++) all += advice.notes[k].text;
    return all;
  }

  polsphere_style style{};
};

TEST_F(StyleWords, EveryKeywordReachesItsSetting) {
  ASSERT_EQ(parse_style("0 5 nmax 7 contact yes longrange yes temperature 310 efield 1 v_up -2 "
                        "maxradius 3 accuracy 1e-2 tol 1e-9 maxiter 50 sweeps 3 precision double "
                        "isa portable estimate no"),
            "");
  const polsphere_settings &found = style.settings;
  EXPECT_THAT((std::vector<double>{found.cutoff, found.smooth, style.temperature, found.maxradius,
                                   found.accuracy, found.tol}),
              testing::ElementsAre(5, 1, 310, 3, 1e-2, 1e-9));
  EXPECT_THAT((std::vector<int>{found.nmax, found.contact, found.maxiter, found.sweeps, found.isa}),
              testing::ElementsAre(7, POLSPHERE_CONTACT_YES, 50, 3, POLSPHERE_ISA_PORTABLE));
  EXPECT_THAT(style.efield, testing::ElementsAre(1, 0, -2));
  EXPECT_THAT(style.efield_word, testing::ElementsAre(0, 12, 0));
  EXPECT_TRUE(found.longrange && found.efield && !found.mixed && !style.estimate);

  ASSERT_EQ(parse_style("1 auto order 3 warm no smooth 2 nmax auto accuracy off sweeps off"), "");
  EXPECT_THAT((std::vector<int>{found.order, found.nmax, found.sweeps}),
              testing::ElementsAre(3, POLSPHERE_NMAX_AUTO, 0));
  EXPECT_TRUE(style.auto_cutoff && !style.auto_smooth && style.estimate && !found.warm);
}

// Debye's length in water at 25 degrees is 0.304 nm over the root of the molarity. LAMMPS passes on
// only the last byte of a micro sign.
TEST_F(StyleWords, AConcentrationInAnySpelling) {
  for (const std::string salt : {"1e-5M", "0.01mM", "0.01 mM", "10uM", "10µM", "10 μM", "10\xB5M",
                                 "10\xBCM", "1e4nM", "1e−2\u00A0mM", "\u00A010\u2009uM"}) {
    ASSERT_EQ(parse_style(salt + " auto nmax 3"), "") << salt;
    EXPECT_NEAR(1 / complete("nano", 78.4).kappa, 0.304 / std::sqrt(1e-5), 0.1) << salt;
    EXPECT_EQ(style.settings.nmax, 3);
  }
}

TEST_F(StyleWords, TheDefaultTemperatureFollowsTheUnitsInAnyCase) {
  ASSERT_EQ(parse_style("1 4"), "");
  EXPECT_EQ(complete("LJ", 1).thermal_energy, 1);
  EXPECT_NEAR(complete("Metal", 1).thermal_energy, 0.025693, 1e-6);
}

TEST_F(StyleWords, AMistakeIsNamedAndChangesNothing) {
  ASSERT_EQ(parse_style("2 4"), "");
  for (const auto &[input, message] : std::vector<Refusal>{
           {"", "missing kappa and the cutoff"},
           {"1 mM", "missing the cutoff"},
           {"1mm 4", "kappa is 1mm; it must be"},
           {"−1mM 4", "kappa is -1mM"},
           {"1,5 4", "kappa is 1,5"},
           {"1 4 nmax −1", "nmax is -1; it must be an integer from 0 to 64, or auto"},
           {"1 4 order", "order is missing its value"},
           {"1 4 accuracy 0", "accuracy is 0"},
           {"0 4 efield 1 2", "efield's ez is missing"},
           {"1 4 order 2 warm yes", "cannot take warm yes"},
           {"1 4 smooth 5", "smooth is 5"},
           {"1 4 größe 5", "keyword größe;"},
           {"1 4 gr\xB6 5", "keyword gr\\xB6;"}}) {
    EXPECT_THAT(parse_style(input), HasSubstr(message));
    EXPECT_EQ(style.settings.kappa, 2);
  }
}

TEST_F(StyleWords, PastedValuesOfAMaterialButNotItsPath) {
  write("a−b.pqr", "ATOM 1 N LYS 1 0 0 0 1.0 1.5\n");
  ASSERT_EQ(parse("2.5\u00A0 radius 5 charge –1.5e−1 pqr a−b.pqr"), "");
  EXPECT_EQ(material.charge, -0.15);
  ASSERT_EQ(parse("2 zeta -40mV"), "");
  const double typed = material.zeta;
  for (const std::string zeta : {"−40mV", "−40\u00A0mV",
                                 "\x80\x93"
                                 "40 mV"}) {
    ASSERT_EQ(parse("2 zeta " + zeta), "");
    EXPECT_EQ(material.zeta, typed);
  }
}

TEST_F(StyleWords, NoMessageHoldsHalfACharacter) {
  std::string path;
  for (int k = 0; k < 150; k++) path += "€/";
  for (const std::string &message : {read(path + "x", "a"), read(path + "xy", "a"),
                                     read("caf\xE9", "a"), parse("2 " + path), parse("2 x" + path)})
    EXPECT_NO_THROW(std::filesystem::u8path(message).u32string()) << message;
}

// One volt is 23.06 kcal/mol/e.
TEST_F(StyleWords, ALargePotentialWithoutAUnitIsDoubted) {
  ASSERT_EQ(parse("2 zeta -40"), "");
  EXPECT_THAT(warnings(), HasSubstr("means -1734.6 mV; write -40mV"));
  write("own.polsphere", "# UNITS: metal\ngold inf potential 0.2\n");
  ASSERT_EQ(read("own.polsphere", "gold"), "");
  EXPECT_THAT(
      warnings(),
      HasSubstr("potential 0.2 has no unit, so it is an energy per charge, and means 200 mV"));
  for (const std::string words : {"2 zeta -3.4", "2 zeta -400mV", "2 potential 900 mV"}) {
    ASSERT_EQ(parse(words), "");
    EXPECT_EQ(warnings(), "") << words;
  }
  reading.units = "lj";
  ASSERT_EQ(parse("2 zeta -40"), "");
  EXPECT_EQ(warnings(), "");
}

} // namespace
