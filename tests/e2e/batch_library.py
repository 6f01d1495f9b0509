"""The C API of the installed library, through ctypes."""
import ctypes as c

import numpy as np

EAST_FIRST, THREE_D = 1, 2
DONE, DONE_BY_PROJ, NOT_FINITE, OUTSIDE_GRID, MISSING_GRID, FAILED = range(6)


class Operation(c.Structure):
    _fields_ = [("name", c.c_char_p), ("pipeline", c.c_char_p), ("accuracy", c.c_double), ("ballpark", c.c_int),
                ("vectorised", c.c_int), ("problem", c.c_char_p)]


class Library:
    def __init__(self, prefix):
        self.api = c.CDLL(str(prefix / "lib/libproj_ign_batch.so.0"))
        self.api.proj_ign_create.restype = c.c_void_p
        self.api.proj_ign_create.argtypes = [c.c_char_p, c.c_char_p, c.c_uint, c.c_char_p, c.c_size_t]
        self.api.proj_ign_destroy.argtypes = [c.c_void_p]
        self.api.proj_ign_transform.restype = c.c_size_t
        self.api.proj_ign_transform.argtypes = [c.c_void_p, c.c_size_t, *6 * [c.c_void_p], c.c_uint]
        self.api.proj_ign_get_operation.restype = c.POINTER(Operation)
        self.api.proj_ign_get_operation.argtypes = [c.c_void_p, c.c_int32]

    def transform(self, source, target, points, epochs=np.inf, three_d=False):
        """Rows of x, y and z, east first; then each point's status, and its operation's name and problem."""
        message = c.create_string_buffer(300)
        flags = EAST_FIRST | THREE_D * three_d
        handle = self.api.proj_ign_create(source.encode(), target.encode(), flags, message, len(message))
        if not handle:
            raise ValueError(message.value.decode())
        columns = np.array(points, dtype=float).T.copy()
        count = len(points)
        epochs, status, served = np.full(count, epochs, float), np.zeros(count, np.uint8), np.zeros(count, np.int32)
        failures = self.api.proj_ign_transform(
            handle, count, *(array.ctypes.data for array in (*columns, epochs, status, served)), 1)
        assert failures == (status >= NOT_FINITE).sum()
        operations = [self.api.proj_ign_get_operation(handle, index) for index in served]
        described = [(found[0].name.decode(), found[0].problem.decode()) if found else None for found in operations]
        self.api.proj_ign_destroy(handle)
        return columns.T, status.tolist(), described
