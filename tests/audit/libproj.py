"""The calls of any libproj that the audit needs, and the three ways in which clients choose an operation."""
import ctypes as c
import math

POINTER, TEXT, INT, DOUBLE = c.c_void_p, c.c_char_p, c.c_int, c.c_double
LOGGER = c.CFUNCTYPE(None, POINTER, INT, TEXT)
WKT_TYPES = {"wkt2": 2, "stored wkt2": 2, "wkt1": 4, "esri": 5}
COMPOUND = 16
PARTIAL_INTERSECTION, IGNORE_GRIDS = 1, 2


class Coordinate(c.Structure):
    _fields_ = [("values", DOUBLE * 4)]


CALLS = [
    ("context_create", POINTER), ("log_level", INT, POINTER, INT), ("log_func", None, POINTER, POINTER, LOGGER),
    ("create", POINTER, POINTER, TEXT),
    ("context_set_search_paths", None, POINTER, INT, c.POINTER(TEXT)),
    ("context_set_database_path", INT, POINTER, TEXT, POINTER, POINTER),
    ("context_use_proj4_init_rules", None, POINTER, INT), ("destroy", POINTER, POINTER), ("get_type", INT, POINTER),
    ("get_name", TEXT, POINTER), ("as_wkt", TEXT, POINTER, POINTER, INT, POINTER),
    ("normalize_for_visualization", POINTER, POINTER, POINTER),
    ("crs_promote_to_3D", POINTER, POINTER, TEXT, POINTER), ("crs_get_sub_crs", POINTER, POINTER, POINTER, INT),
    ("crs_get_coordinate_system", POINTER, POINTER, POINTER), ("cs_get_axis_count", INT, POINTER, POINTER),
    ("crs_get_datum_forced", POINTER, POINTER, POINTER), ("get_prime_meridian", POINTER, POINTER, POINTER),
    ("prime_meridian_get_parameters", INT, POINTER, POINTER, POINTER, POINTER, POINTER),
    ("create_ellipsoidal_3D_cs", POINTER, POINTER, INT, TEXT, DOUBLE, TEXT, DOUBLE),
    ("create_geographic_crs_from_datum", POINTER, POINTER, TEXT, POINTER, POINTER),
    ("create_crs_to_crs_from_pj", POINTER, POINTER, POINTER, POINTER, POINTER, POINTER),
    ("trans", Coordinate, POINTER, INT, Coordinate), ("errno", INT, POINTER), ("errno_reset", INT, POINTER),
    ("area_create", POINTER), ("area_set_bbox", None, POINTER, *[DOUBLE] * 4), ("area_destroy", None, POINTER),
    ("create_operation_factory_context", POINTER, POINTER, TEXT), ("operation_factory_context_destroy", None, POINTER),
    ("operation_factory_context_set_spatial_criterion", None, POINTER, POINTER, INT),
    ("operation_factory_context_set_grid_availability_use", None, POINTER, POINTER, INT),
    ("create_operations", POINTER, POINTER, POINTER, POINTER, POINTER), ("list_get_count", INT, POINTER),
    ("list_get", POINTER, POINTER, POINTER, INT), ("list_destroy", None, POINTER),
    ("get_suggested_operation", INT, POINTER, POINTER, INT, Coordinate),
    ("coordoperation_is_instantiable", INT, POINTER, POINTER),
    ("coordoperation_get_accuracy", DOUBLE, POINTER, POINTER),
    ("coordoperation_has_ballpark_transformation", INT, POINTER, POINTER),
]

REFUSED = "refused"
# Not a number, and no error either: PostGIS would store it.
SILENT = "infinite without an error"


def coordinate(point):
    return Coordinate((DOUBLE * 4)(*point))


class Owned:
    """An object of PROJ, destroyed with its last reference."""

    def __init__(self, pointer, destroy):
        self._as_parameter_, self.destroy = POINTER(pointer), destroy

    def __bool__(self):
        return bool(self._as_parameter_)

    def __del__(self):
        self.destroy(self._as_parameter_)


class Proj:
    """A context on the database that the environment names, or on the one in `folder`."""

    def __init__(self, library, folder=None):
        library = c.CDLL(library)
        for name, result, *arguments in CALLS:
            function = getattr(library, "proj_" + name)
            function.restype, function.argtypes = result, arguments
            setattr(self, name, function)
        self.context = self.context_create()
        self.errors = []
        self.logger = LOGGER(lambda _, level, message: self.errors.append(message))
        self.log_func(self.context, None, self.logger)
        self.log_level(self.context, 1)
        # As cs2cs and GDAL do.
        self.context_use_proj4_init_rules(self.context, 1)
        if folder:
            self.context_set_search_paths(self.context, 1, (TEXT * 1)(folder.encode()))
            assert self.context_set_database_path(self.context, f"{folder}/proj.db".encode(), None, None)

    def make(self, function, *arguments):
        return Owned(function(self.context, *arguments), self.destroy)

    def wkt(self, code, spelling):
        crs = self.make(self.create, code.encode())
        text = crs and self.as_wkt(self.context, crs, WKT_TYPES[spelling], None)
        # PROJ takes such a string at its word, and opens no database.
        return None if not text or (b'"PROJ4"' in text and b"Pseudo-Mercator" not in text) else text

    def crs(self, code, spelling, writer):
        """None if PROJ cannot spell it that way. A WKT is the one that `writer` would put in a file,
        except "wkt2", which is the one that a client passes on."""
        text = (f"+init={code} +type=crs" if spelling == "init" else code).encode()
        if spelling in WKT_TYPES:
            text = (self if spelling == "wkt2" else writer).wkt(code, spelling)
        crs = text and self.make(self.create, text)
        if crs and spelling == "3d":
            crs = self.make(self.crs_promote_to_3D, None, crs)
        if crs and spelling == "east first":
            crs = self.make(self.normalize_for_visualization, crs)
        return crs or None

    def has_three_axes(self, crs):
        return self.get_type(crs) != COMPOUND and self.cs_get_axis_count(
            self.context, self.make(self.crs_get_coordinate_system, crs)) == 3

    def apply(self, operation, point, direction=1):
        self.errno_reset(operation)
        result = tuple(self.trans(operation, direction, coordinate(point)).values)[:3]
        if all(map(math.isfinite, result)):
            return result
        return REFUSED if self.errno(operation) else SILENT

    def per_point(self, source, target, box=None):
        """As cs2cs, pyproj and PostGIS; with a box, as GDAL."""
        area = box and Owned(self.area_create(), self.area_destroy)
        if area:
            self.area_set_bbox(area, *box)
        operation = self.make(self.create_crs_to_crs_from_pj, source, target, area, None)
        return lambda point, direction=1: self.apply(operation, point, direction) if operation else REFUSED

    def candidates(self, source, target, grids):
        settings = Owned(self.create_operation_factory_context(self.context, None),
                         self.operation_factory_context_destroy)
        self.operation_factory_context_set_spatial_criterion(self.context, settings, PARTIAL_INTERSECTION)
        self.operation_factory_context_set_grid_availability_use(self.context, settings, grids)
        return Owned(self.create_operations(self.context, source, target, settings), self.list_destroy)

    def first_candidate(self, source, target, fallback):
        """As QGIS, which gives a point that fails to `fallback`."""
        found = self.candidates(source, target, IGNORE_GRIDS)
        operations = (self.make(self.list_get, found, i) for i in range(self.list_get_count(found) if found else 0))
        first = next((each for each in operations if self.coordoperation_is_instantiable(self.context, each)), None)

        def transform(point):
            result = self.apply(first, point) if first else REFUSED
            return fallback(point) if isinstance(result, str) else result
        return transform

    def claims(self, source, target):
        """For a point, the result of the operation that PROJ suggests and its accuracy; None for a ballpark."""
        discard_missing_grids = 1
        found = self.candidates(source, target, discard_missing_grids)

        def claim(point):
            index = self.get_suggested_operation(self.context, found, 1, coordinate(point)) if found else -1
            operation = self.make(self.list_get, found, index) if index >= 0 else None
            if not operation or self.coordoperation_has_ballpark_transformation(self.context, operation):
                return None
            result = self.apply(operation, point)
            accuracy = self.coordoperation_get_accuracy(self.context, operation)
            return None if isinstance(result, str) else (result, accuracy)
        return claim

    def accuracies(self, source, target):
        """For a point and a test of its result, the accuracy that the first operation to pass states, or else 0."""
        found = self.candidates(source, target, IGNORE_GRIDS)

        def accuracy(point, is_wanted):
            for i in range(self.list_get_count(found) if found else 0):
                operation = self.make(self.list_get, found, i)
                result = self.apply(operation, point)
                if not isinstance(result, str) and is_wanted(result):
                    return max(self.coordoperation_get_accuracy(self.context, operation), 0)
            return 0
        return accuracy

    def locator(self, crs):
        """From longitudes east of Greenwich, latitudes and heights on a CRS's own datum to its coordinates, and
        back. It takes conversions only."""
        if self.get_type(crs) == COMPOUND:
            crs = self.make(self.crs_get_sub_crs, crs, 0)
        longitude, radians = DOUBLE(), DOUBLE()
        self.prime_meridian_get_parameters(self.context, self.make(self.get_prime_meridian, crs), c.byref(longitude),
                                           c.byref(radians), None)
        meridian = math.degrees(longitude.value * radians.value)
        axes = self.make(self.create_ellipsoidal_3D_cs, 0, None, 0, None, 0)
        degrees = self.make(self.create_geographic_crs_from_datum, b"degrees",
                            self.make(self.crs_get_datum_forced, crs),
                            axes)
        conversion = self.per_point(degrees, crs)

        def there(place):
            return conversion((place[0] - meridian, place[1], place[2], math.inf))

        def back(point):
            place = conversion((*point, math.inf), -1)
            return place if isinstance(place, str) else (place[0] + meridian, *place[1:])
        return there, back
