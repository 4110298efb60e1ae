/* The handle, and the checks that every call goes through. */
#ifndef PS_HANDLE_H
#define PS_HANDLE_H

#include "advice/adviser.h"
#include "analysis/nonlinear_error.h"
#include "analysis/trimming.h"
#include "cell/cell.h"
#include "io/material_reader.h"
#include "solve/full_solution.h"
#include "solve/series.h"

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

  ps_adviser adviser;

  /* All from here on is work in progress, which starts as zeros. */
  ps_cell cell;
  ps_trimming trimming;
  ps_yardstick yardstick;
  ps_operator H;
  ps_series series;
  ps_full_solution full_solution;
  ps_answer answer;

  polsphere_estimate last_estimate;
  ps_nonlinear_error last_nonlinear_error;
};

/* Keeps only what the caller has given. A step that was cut short leaves its sums half made. */
void ps_forget_work(polsphere *handle);

/* Clears the last fault, and refuses a call that lacks this argument. */
polsphere_status ps_require(polsphere *handle, const void *argument, const char *name);

/* Clears the last fault, and refuses a missing system or a negative count. */
polsphere_status ps_check_counts(polsphere *handle, const polsphere_system *system);

/* Collective. Clears the last fault, checks the system's shape, and plans if that is due. */
polsphere_status ps_begin_call(polsphere *handle, const polsphere_system *system, bool needs_pairs);

#endif
