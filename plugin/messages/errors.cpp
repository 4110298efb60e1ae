#include "messages/errors.h"

#include "polsphere.h"

#include "comm.h"
#include "error.h"

namespace LAMMPS_NS::Polsphere {

// LAMMPS leaves half of a character that it does not know in a word, and its Python module would
// lose the whole message to that.
void fail(LAMMPS *lmp, const std::string &message) {
  std::string text = "polsphere: " + message;
  polsphere_mend_text(text.data());
  lmp->error->all(FLERR, text);
}

// The lowest rank with a message speaks for all.
void fail_if_any(LAMMPS *lmp, std::string message) {
  const int nobody = lmp->comm->nprocs;
  int speaker = message.empty() ? nobody : lmp->comm->me;
  MPI_Allreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, lmp->world);
  if (speaker == nobody) return;
  broadcast(lmp, message, speaker);
  fail(lmp, message);
}

void warn(LAMMPS *lmp, const std::string &message) {
  if (lmp->comm->me == 0) lmp->error->warning(FLERR, "polsphere: " + message);
}

void inform(LAMMPS *lmp, const std::string &message) {
  if (lmp->comm->me == 0) utils::logmesg(lmp, "polsphere: " + message + "\n");
}

void broadcast(LAMMPS *lmp, std::string &bytes, int root) {
  int size = static_cast<int>(bytes.size());
  MPI_Bcast(&size, 1, MPI_INT, root, lmp->world);
  bytes.resize(size);
  MPI_Bcast(bytes.data(), size, MPI_CHAR, root, lmp->world);
}

} // namespace LAMMPS_NS::Polsphere
