#include "base/fault.h"

#include <stdarg.h>
#include <stdio.h>

polsphere_status ps_fail(ps_fault *fault, polsphere_status status, const char *format, ...) {
  if (fault->status != POLSPHERE_OK) return fault->status;
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(fault->message, sizeof fault->message, format, arguments);
  va_end(arguments);
  polsphere_mend_text(fault->message);
  fault->status = status;
  return status;
}
