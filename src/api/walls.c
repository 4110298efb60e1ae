/* The walls of a handle. */
#include "advice/input.h"
#include "api/handle.h"

#include "io/wall_words.h"

polsphere_status polsphere_set_walls(polsphere *handle, int count, const polsphere_wall *walls) {
  PS_TRY(ps_require(handle, count > 0 ? (const void *)walls : handle, "walls"));
  PS_TRY(ps_check_walls(count, walls, &handle->fault));
  ps_walls given = {.count = count};
  for (int k = 0; k < count; k++) given.wall[k] = walls[k];
  handle->planned &= ps_hash_walls(&given) == ps_hash_walls(&handle->walls);
  handle->walls = given;
  handle->moves.generation = 0;
  handle->plan.walls = count > 0 ? &handle->walls : NULL;
  return POLSPHERE_OK;
}

polsphere_status polsphere_parse_wall(polsphere *handle, const polsphere_reading *reading,
                                      int count, const char *const *words, polsphere_wall *wall) {
  PS_TRY(ps_require(handle, reading, "reading"));
  PS_TRY(ps_require(handle, count <= 0 ? handle : (const void *)words, "words"));
  PS_TRY(ps_require(handle, wall, "wall"));
  ps_words phrase = {.list = words, .count = count};
  PS_TRY(ps_parse_wall(&phrase, reading->units, wall, &handle->fault));
  ps_doubt_potential(&handle->adviser.notes, ps_find_units(reading->units), phrase.bare_potential,
                     phrase.bare_potential.value);
  return handle->fault.status;
}
