#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include "against_scipy/embed.h"
#include "harness/support.h"

static PyObject *checked(PyObject *result) {
    if (result) return result;
    PyErr_Print();
    die(1, "SciPy's side of the race failed");
}

static void start_python(void) {
    PyConfig config;
    PyConfig_InitIsolatedConfig(&config);
    PyConfig_SetBytesString(&config, &config.executable, BENCH_PYTHON);
    const PyStatus status = Py_InitializeFromConfig(&config);
    PyConfig_Clear(&config);
    FILE *script = fopen(SCIPY_PEER, "r");
    if (PyStatus_Exception(status) || !script || PyRun_SimpleFileEx(script, SCIPY_PEER, true))
        die(1, "%s cannot run %s", BENCH_PYTHON, SCIPY_PEER);
}

static void run(void *callable) { Py_DecRef(checked(PyObject_CallNoArgs(callable))); }
static void release(void *callable) { Py_DecRef(callable); }

void enter_scipy(race *heat, const settings *with, size_t out_bytes, const char *function,
                 const char *format, ...) {
    if (!Py_IsInitialized()) start_python();
    va_list values;
    va_start(values, format);
    PyObject *answer = checked(PyObject_CallMethod(PyImport_AddModule("__main__"), function, "N",
                                                   Py_VaBuildValue(format, values)));
    va_end(values);
    contender scipy = {"scipy", .run = run, .release = release};
    PyObject *error_of;
    double most_error;
    if (!PyArg_ParseTuple(answer, "OndOd", &scipy.state, &scipy.repeats, &scipy.error, &error_of,
                          &most_error))
        checked(NULL);
    for (contender *entry = heat->contenders; entry < heat->contenders + heat->count; entry++) {
        entry->run(entry->state);
        PyObject *error = checked(PyObject_CallFunction(error_of, "y#", heat->call.out, out_bytes));
        entry->error = PyFloat_AsDouble(error);
        entry->wrong = !(entry->error <= most_error);
        Py_DecRef(error);
    }
    scipy.wrong = isnan(scipy.error);
    if (peer_wanted(with, "scipy")) Py_IncRef(race_enter(heat, scipy)->state);
    Py_DecRef(answer);
}
