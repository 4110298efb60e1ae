#include "io/reader.h"

#include <cmath>

namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

using Words = Reader;

class MaterialFile : public Reader {
protected:
  std::string load(const std::string &bytes) {
    write("m.polsphere", bytes);
    return read("m.polsphere", "a");
  }
};

// The SI value of each style's units, from their definitions.
struct Style {
  const char *name;
  double metres, coulombs, joules;
  double volts() const { return joules / coulombs; }
};

constexpr double e = 1.602176634e-19;
constexpr Style styles[] = {
    {"real", 1e-10, e, 4184 / 6.02214076e23},
    {"metal", 1e-10, e, e},
    {"si", 1, 1, 1},
    {"cgs", 1e-2, 1 / 2997924580.0, 1e-7},
    {"electron", 5.29177211e-11, e, 4.35974472e-18},
    {"micro", 1e-6, 1e-12, 1e-15},
    {"nano", 1e-9, e, 1e-21},
};

// The constants of LAMMPS predate today's SI by about this much.
testing::Matcher<double> near(double value) {
  return testing::DoubleNear(value, 3e-6 * std::abs(value));
}

const char *const one_atom = "ATOM 1 N ALA 1 3.0 4.0 5.0 -2.0 1.8\n";

TEST_F(Words, EachKeywordLandsInItsMember) {
  ASSERT_EQ(
      parse("2.5 cap 1 30 4 5 6 radius 7 charge -8 dipole yes regulation 0.5 cap -2 90 0 0 1"), "");
  EXPECT_EQ(material.permittivity, 2.5);
  EXPECT_TRUE(material.has_radius && material.has_charge && material.has_dipole);
  EXPECT_FALSE(material.has_potential);
  EXPECT_EQ(material.radius, 7);
  EXPECT_EQ(material.charge, -8);
  EXPECT_EQ(material.regulation, 0.5);
  ASSERT_EQ(material.cap_count, 2);
  EXPECT_EQ(material.caps[0].charge, 1);
  EXPECT_EQ(material.caps[0].half_angle, 30);
  EXPECT_THAT(material.caps[0].axis, ElementsAre(4, 5, 6));
  EXPECT_EQ(material.caps[1].charge, -2);

  ASSERT_EQ(parse("inf potential -3 dipole no"), "");
  EXPECT_EQ(material.permittivity, INFINITY);
  EXPECT_TRUE(material.has_potential);
  EXPECT_EQ(material.potential, -3);
  EXPECT_FALSE(material.has_radius || material.has_charge || material.has_dipole);
  EXPECT_EQ(material.cap_count, 0);
}

TEST_F(Words, MillivoltsAndPqrFilesComeInTheRunsUnits) {
  write("a.pqr", one_atom);
  for (const Style &style : styles) {
    SCOPED_TRACE(style.name);
    reading.units = style.name;
    for (const char *line : {"2 potential -25mV radius 1", "2 potential -25 mV radius 1"}) {
      ASSERT_EQ(parse(line), "");
      EXPECT_THAT(material.potential * style.volts(), near(-0.025));
    }
    ASSERT_EQ(parse("2 pqr a.pqr origin 2 2 2"), "");
    const double angstrom = 1e-10 / style.metres;
    EXPECT_THAT(points(), ElementsAre(near(angstrom), near(2 * angstrom), near(3 * angstrom),
                                      near(-2 * e / style.coulombs)));
  }
  reading.units = "lj";
  EXPECT_THAT(parse("2 potential 25mV"), HasSubstr("lj units have no millivolt"));
  ASSERT_EQ(parse("2 pqr a.pqr origin 2 2 2"), "");
  EXPECT_THAT(points(), ElementsAre(1, 2, 3, -2));
}

TEST_F(Words, BadOnesAreRefusedByName) {
  for (const Refusal &bad : std::vector<Refusal>{
           {"", "eps is missing"},
           {"nan", "eps is 'nan'"},
           {"-inf", "eps is '-inf'"},
           {"2,5", "eps is '2,5'"},
           {"-2", "eps is -2"},
           {"2 raduis 1", "unknown keyword 'raduis'"},
           {"2 radius", "write 'radius a'"},
           {"2 radius 1nm", "radius is '1nm'"},
           {"2 radius 1e", "radius is '1e'"},
           {"2 radius .", "radius is '.'"},
           {"2 radius -1", "radius is -1"},
           {"2 radius 1 radius 2", "radius is given twice"},
           {"2 charge 1e99999999999", "charge is '1e99999999999'"},
           {"2 cap 1 30 0 0", "write 'cap q angle x y z'"},
           {"2 cap 1 30 0 0 radius 1", "axis is 'radius'"},
           {"2 origin 0 0 0", "add pqr"},
           {"2 dipole maybe", "dipole is 'maybe'"},
           {"2 potential 25V", "potential is '25V'"},
           {"2 potential mV", "potential is 'mV'"},
           {"2 potential 25mV mV", "unknown keyword 'mV'"},
           {"2 potential 1 charge 1", "potential goes with radius and shell alone"},
           {"inf cap 1 30 0 0 1", "a conductor"},
       })
    EXPECT_THAT(parse(bad.input), HasSubstr(bad.message)) << bad.input;
  reading.units = "imperial";
  EXPECT_THAT(parse("2"), HasSubstr("units is 'imperial'"));
}

TEST_F(Words, NullPointersAreRefused) {
  const char *const words[] = {"2", nullptr};
  for (const polsphere_status status : {
           polsphere_parse_material(handle, nullptr, 1, words, &material),
           polsphere_parse_material(handle, &reading, 1, nullptr, &material),
           polsphere_parse_material(handle, &reading, 2, words, &material),
           polsphere_parse_material(handle, &reading, 1, words, nullptr),
           polsphere_read_material(handle, &reading, nullptr, "a", &material),
           polsphere_read_material(handle, &reading, "m.polsphere", nullptr, &material),
       })
    EXPECT_EQ(status, POLSPHERE_BAD_INPUT);
}

TEST_F(MaterialFile, EveryEncodingAndLineEndingGivesTheSameMaterial) {
  write("l\u00E0 #\u86CB\U0001F9EA.pqr", one_atom);
  for (const std::string &bytes : savings(U"# DATE: 2026-01-01 UNITS: nano FORMAT: 1\n"
                                          U"b 3 cap 9 10 1 0 0 # it's \u00C5 & more\n"
                                          U"a\t2.5 radius 4& # a comment\n"
                                          U"# a line of comment\n"
                                          U"  pqr \"l\u00E0 #\u86CB\U0001F9EA.pqr\" &\n"
                                          U"  origin 0 0 0 cap 1 30 0 0 1\n"
                                          U"c 4 cap 8 10 1 0 0\n")) {
    ASSERT_EQ(load(bytes), "");
    EXPECT_EQ(material.permittivity, 2.5);
    EXPECT_THAT(material.radius, near(40));
    EXPECT_THAT(points(), ElementsAre(near(3), near(4), near(5), -2));
    ASSERT_EQ(material.cap_count, 1);
    EXPECT_EQ(material.caps[0].charge, 1);
  }
}

TEST_F(MaterialFile, ATaggedFileMeansTheSameInEveryPhysicalStyle) {
  write("a.pqr", one_atom);
  for (const Style &from : styles) {
    write("m.polsphere", std::string("# UNITS: ") + from.name +
                             "\na 2 radius 30 charge 5 regulation 7 cap 11 60 0 0 1 &\n"
                             "pqr a.pqr origin 2 4 5\nb 2 potential 13\nc inf potential 40 mV\n");
    for (const Style &to : styles) {
      SCOPED_TRACE(std::string(from.name) + " to " + to.name);
      reading.units = to.name;
      auto farads_per_area = [](const Style &s) {
        return s.coulombs / (s.volts() * s.metres * s.metres);
      };
      ASSERT_EQ(read("m.polsphere", "a"), "");
      EXPECT_THAT(material.radius * to.metres, near(30 * from.metres));
      EXPECT_THAT(material.charge * to.coulombs, near(5 * from.coulombs));
      EXPECT_THAT(material.regulation * farads_per_area(to), near(7 * farads_per_area(from)));
      EXPECT_THAT(material.caps[0].charge * to.coulombs, near(11 * from.coulombs));
      EXPECT_EQ(material.caps[0].half_angle, 60);
      EXPECT_THAT(points(), ElementsAre(near(1e-10 / to.metres), 0, 0, near(-2 * e / to.coulombs)));
      ASSERT_EQ(read("m.polsphere", "b"), "");
      EXPECT_THAT(material.potential * to.volts(), near(13 * from.volts()));
      ASSERT_EQ(read("m.polsphere", "c"), "");
      EXPECT_THAT(material.potential * to.volts(), near(0.04));
    }
  }
}

TEST_F(MaterialFile, ReducedUnitsMixWithOthersOnlyWithoutDimensions) {
  write("a.pqr", one_atom);
  for (const auto &[tag, run] : {std::pair{"lj", "real"}, std::pair{"real", "lj"}}) {
    reading.units = run;
    const std::string start = std::string("# UNITS: ") + tag + "\na 2.5 ";
    EXPECT_EQ(load(start + "dipole yes\nb 2 radius 1"), "");
    for (const char *value :
         {"radius 1", "charge 1", "potential 1", "regulation 1", "cap 1 9 0 0 1", "pqr a.pqr"})
      EXPECT_THAT(load(start + value),
                  AllOf(StartsWith("m.polsphere:2: "), HasSubstr("cannot be converted")));
  }
}

TEST_F(MaterialFile, ATagIsNeverMissedAndProseIsNoTag) {
  for (const char *header : {"UNITS: nano", "#UNITS:nano", "# Units : Nano, as usual",
                             "# A title\n\n# UNITS: nano", "b 3 # UNITS: nano"}) {
    ASSERT_EQ(load(std::string(header) + "\na 2 radius 1\n"), "") << header;
    EXPECT_THAT(material.radius, near(10)) << header;
  }
  ASSERT_EQ(load("# Format: name eps; units: as in the run\n# UNITS: any\na 2 radius 1\n"), "");
  EXPECT_EQ(material.radius, 1);
}

TEST_F(MaterialFile, AFaultIsRefusedWithItsFileAndLine) {
  write("bad.pqr", "REMARK\nATAM\n");
  for (const Refusal &bad : std::vector<Refusal>{
           {"", "1: the file is empty"},
           {"# nothing\n", "1: the file ends with no material"},
           {"# UNITS: reel\na 2", "1: UNITS is 'reel'"},
           {"# FORMAT: 4\na 2", "1: FORMAT is '4'"},
           {"# UNITS: si\n# UNITS: cgs\na 2", "2: 'UNITS: cgs' comes after"},
           {"a 2\n# UNITS: cgs\nb 2", "2: 'UNITS: cgs' comes after"},
           {"b 2\na\n", "2: eps is missing"},
           {"a 2 &\nradius x &\ncharge 1", "2: radius is 'x'"},
           {"a 2\nb 2 raduis 1", "2: unknown keyword 'raduis'"},
           {"a 2 radius 1\n  charge 5", "2: the keyword charge cannot name a material"},
           {"a 2 &\nb 3", "2: unknown keyword 'b'"},
           {"a 2 & radius 1", "1: text follows &"},
           {"a 2 &\n\n# end", "1: the file ends after &"},
           {"a 2 pqr \"x", "1: a quote is not closed"},
           {"a 2\n\na 3", "3: the material 'a' is also on line 1"},
           {"a NULL", "1: NULL has no place"},
           {"\na -2\nb 2", "2: eps is -2"},
           {"\na 2 pqr bad.pqr", "2: bad.pqr:2: unknown record"},
           {"b 2\nc 3", " there is no material 'a'; the file has b, c"},
       })
    EXPECT_THAT(load(bad.input), StartsWith(std::string("m.polsphere:") + bad.message));
}

TEST_F(MaterialFile, LimitsAreKept) {
  std::string line = "a 2";
  for (int k = 0; k < 1000; k++) line += " cap 1 9 0 0 1";
  ASSERT_EQ(load(line), "");
  EXPECT_EQ(material.cap_count, 1000);
  EXPECT_THAT(load(line + " cap 1 9 0 0 1"), HasSubstr("more than 1000 caps"));
  EXPECT_THAT(load(line + line), HasSubstr("the limit is 1000 caps"));
  std::filesystem::resize_file("m.polsphere", (16 << 20) + 1);
  EXPECT_THAT(read("m.polsphere", "a"), HasSubstr("the limit is 16 MiB"));
}

TEST_F(MaterialFile, FoldersAreSearchedInOrderAndAPqrLiesBesideItsFile) {
  write("one/m.polsphere", "a 1 pqr sub/a.pqr");
  write("two/m.polsphere", "a 2");
  write("one/sub/a.pqr", one_atom);
  write("sub/a.pqr", "ATOM 1 N ALA 1 0.0 0.0 0.0 7.0 1.8");
  write("two/b.pqr", one_atom);
  reading.search_path = "absent::one:two/";
  ASSERT_EQ(read("m.polsphere", "a"), "");
  EXPECT_THAT(points(), ElementsAre(0, 0, 0, -2));
  EXPECT_EQ(parse("2 pqr b.pqr"), "");
  ASSERT_EQ(load("a 3"), "");
  EXPECT_EQ(material.permittivity, 3);
  EXPECT_THAT(read("n.polsphere", "a"), AllOf(HasSubstr("n.polsphere"), HasSubstr("one:two/")));
}

TEST_F(MaterialFile, FormatOneStillOpens) {
  const std::string file = POLSPHERE_SOURCE_DIR "/tests/io/fixtures/format-1.polsphere";
  reading.units = "nano";
  ASSERT_EQ(read(file, "plain"), "");
  EXPECT_EQ(material.permittivity, 3.9);
  EXPECT_FALSE(material.has_radius || material.has_charge || material.has_potential);

  ASSERT_EQ(read(file, "latex"), "");
  EXPECT_THAT((std::vector{material.radius, material.charge, material.regulation}),
              ElementsAre(50, -120, 0.25));
  EXPECT_TRUE(material.has_dipole);

  ASSERT_EQ(read(file, "enzyme"), "");
  EXPECT_THAT(points(), ElementsAre(near(1), near(0.5), near(-0.5), 1));
  ASSERT_EQ(material.cap_count, 2);
  EXPECT_EQ(material.caps[1].charge, -2);
  EXPECT_EQ(material.caps[1].half_angle, 45);
  EXPECT_THAT(material.caps[1].axis, ElementsAre(1, 0, 0));

  reading.units = "metal";
  ASSERT_EQ(read(file, "gold"), "");
  EXPECT_EQ(material.permittivity, INFINITY);
  EXPECT_THAT(material.radius, near(150));
  EXPECT_THAT(material.potential, near(-0.04));
}

TEST_F(MaterialFile, ShippedSolidsServeEveryStyleAndShippedPatternsAreNeutral) {
  reading = {"lj", POLSPHERE_SOURCE_DIR "/potentials"};
  for (const char *name : {"polystyrene", "pmma", "silica", "titania", "protein", "metal"}) {
    ASSERT_EQ(read("colloids.polsphere", name), "");
    EXPECT_GE(material.permittivity, 2) << name;
  }
  reading.units = "nano";
  for (const char *name : {"janus", "patchy"}) {
    ASSERT_EQ(read("colloids.polsphere", name), "");
    EXPECT_THAT(material.radius, near(5));
    EXPECT_GE(material.cap_count, 2);
    double net = material.charge;
    for (int k = 0; k < material.cap_count; k++) net += material.caps[k].charge;
    EXPECT_EQ(net, 0) << name;
  }
}

} // namespace
