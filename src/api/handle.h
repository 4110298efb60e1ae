/* The handle, and the checks that every call goes through. */
#ifndef PS_HANDLE_H
#define PS_HANDLE_H

#include "accuracy/control.h"
#include "advice/adviser.h"
#include "cell/cell.h"
#include "io/material_reader.h"
#include "moves/moves.h"

struct polsphere {
  ps_fault fault;
  struct ps_interrupt interrupt;
  polsphere_host host;
  ps_runtime runtime;

  ps_plan plan;
  bool planned;
  bool outgrown;         /* the plan fits the settings and materials, but no longer the spheres */
  void *material_copies; /* one block: the materials, then their points and caps */
  ps_material_storage last_read;
  ps_walls walls;
  ps_population population;

  ps_adviser adviser;

  /* All from here on is work in progress, which starts as zeros. */
  ps_cell cell;
  ps_solver solver;
  ps_control control;
  ps_moves moves;
};

/* Keeps only what the caller has given. A step that was cut short leaves its sums half made. */
void ps_forget_work(polsphere *handle);

/* Clears the last fault, and refuses a call that lacks this argument. */
polsphere_status ps_require(polsphere *handle, const void *argument, const char *name);

/* Clears the last fault, and refuses a missing system or a negative count. */
polsphere_status ps_check_counts(polsphere *handle, const polsphere_system *system);

/* Collective. Clears the last fault, checks the system's shape, and plans if that is due. */
polsphere_status ps_begin_call(polsphere *handle, const polsphere_system *system, bool needs_pairs);

/* After a step that has failed, nothing that it has left is to be trusted. */
void ps_recover(polsphere *handle, polsphere_status status);

#endif
