// Counts the heap allocations of the whole process, those of BLAS and OpenMP too.
#pragma once

// So far. It stays 0 where the C library cannot be watched.
long allocation_count();
