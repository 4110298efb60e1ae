// Vectors and rotations.
#pragma once

#include <array>
#include <cmath>
#include <vector>

inline constexpr double pi = 3.14159265358979323846;

struct Vec3 {
  double x = 0, y = 0, z = 0;

  double operator[](int axis) const { return std::array{x, y, z}[axis]; }
};

inline Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
inline Vec3 operator*(double s, Vec3 a) { return {s * a.x, s * a.y, s * a.z}; }
inline Vec3 &operator+=(Vec3 &a, Vec3 b) { return a = a + b; }
inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double length(Vec3 a) { return std::sqrt(dot(a, a)); }
inline Vec3 unit(Vec3 a) { return 1 / length(a) * a; }
inline Vec3 cross(Vec3 a, Vec3 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

// A unit vector along no axis and in no plane of the coordinates.
inline constexpr Vec3 oblique{2.0 / 7, -3.0 / 7, 6.0 / 7};

struct Quaternion {
  double w = 1;
  Vec3 v{};
};

inline Quaternion operator*(Quaternion a, Quaternion b) {
  return {a.w * b.w - dot(a.v, b.v), a.w * b.v + b.w * a.v + cross(a.v, b.v)};
}

// The turn about a vector, by its length in radians.
inline Quaternion rotation(Vec3 turn) {
  const double angle = length(turn);
  return angle == 0 ? Quaternion{}
                    : Quaternion{std::cos(angle / 2), std::sin(angle / 2) / angle * turn};
}

inline Vec3 rotate(Quaternion q, Vec3 a) { return a + 2 * cross(q.v, cross(q.v, a) + q.w * a); }

// One vector for each sphere.
using Field = std::vector<Vec3>;

inline double dot(const Field &a, const Field &b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); i++) sum += dot(a[i], b.at(i));
  return sum;
}

inline Field operator+(Field a, const Field &b) {
  for (std::size_t i = 0; i < a.size(); i++) a[i] += b.at(i);
  return a;
}

inline Field operator*(double s, Field a) {
  for (Vec3 &v : a) v = s * v;
  return a;
}

inline Field operator-(const Field &a, const Field &b) { return a + -1 * b; }
inline double norm(const Field &a) { return std::sqrt(dot(a, a)); }

// The RMS difference, as a fraction of the RMS of the exact field.
inline double relative_error(const Field &found, const Field &exact) {
  return norm(found - exact) / norm(exact);
}
