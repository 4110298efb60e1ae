#include "restart/framing.h"

#include "messages/errors.h"

#include "atom.h"
#include "comm.h"

#include <algorithm>
#include <array>
#include <climits>
#include <cstdint>

namespace LAMMPS_NS::Polsphere {
namespace {

constexpr std::array<char, 8> MARK = {'P', 'O', 'L', 'S', 'P', 'H', 'E', 'R'};

struct Header {
  std::array<char, 8> mark;
  std::uint32_t version;
  std::uint32_t length;
  std::uint64_t checksum;
};
static_assert(sizeof(Header) == 24, "the header is written as it lies in memory");

struct Body {
  std::uint32_t version = 0;
  std::string bytes;
};

// 64-bit FNV-1a.
std::uint64_t checksum(const std::string &bytes) {
  std::uint64_t hash = 0xcbf29ce484222325U;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return hash;
}

void read_exactly(std::FILE *file, void *target, size_t size) {
  if (std::fread(target, 1, size, file) != size) refuse_damaged("the file ends inside it");
}

// In pieces, so that a damaged length meets the end of the file before it fills the memory.
std::string read_body(std::FILE *file, size_t length) {
  constexpr size_t PIECE = 65536;
  std::string body;
  while (body.size() < length) {
    const size_t start = body.size();
    body.resize(std::min(length, start + PIECE));
    read_exactly(file, &body[start], body.size() - start);
  }
  return body;
}

Body read_checked(std::FILE *file) {
  Header header{};
  read_exactly(file, &header, sizeof header);
  if (header.mark != MARK) refuse_damaged("it does not begin with its mark");
  if (header.version > FORMAT_VERSION)
    throw Refusal(compose("the restart record has format version {}, newer than the version {} "
                          "that polsphere {} reads; upgrade polsphere",
                          header.version, FORMAT_VERSION, POLSPHERE_VERSION));
  if (header.version == 0) refuse_damaged("its format version is 0");
  if (header.length > INT_MAX) refuse_damaged("its length is impossible");
  std::string body = read_body(file, header.length);
  if (checksum(body) != header.checksum) refuse_damaged("its checksum is wrong");
  return {header.version, body};
}

} // namespace

void write_record(std::FILE *file, const SavedStyle &saved) {
  const std::string body = encode(saved);
  const Header header{MARK, FORMAT_VERSION, static_cast<std::uint32_t>(body.size()),
                      checksum(body)};
  std::fwrite(&header, sizeof header, 1, file);
  std::fwrite(body.data(), 1, body.size(), file);
}

SavedStyle read_record(LAMMPS *lmp, std::FILE *file) {
  Body body;
  together(lmp, [&] {
    if (lmp->comm->me == 0) body = read_checked(file);
  });
  MPI_Bcast(&body.version, sizeof body.version, MPI_BYTE, 0, lmp->world);
  broadcast(lmp, body.bytes);
  SavedStyle saved;
  together(lmp, [&] {
    saved = decode_saved_style(body.bytes, body.version);
    if (static_cast<int>(saved.types.size()) != lmp->atom->ntypes + 1)
      refuse_damaged("it has another number of atom types than the file");
    saved.style.settings.isa = default_isa(Handle(lmp));
  });
  return saved;
}

} // namespace LAMMPS_NS::Polsphere
