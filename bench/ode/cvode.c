/*
 * Solves a model with CVODE (BDF, analytic sparse Jacobian, KLU) for many parameter sets, with daily outputs.
 *
 * Usage: cvode <input> <output> <relative tolerance>. Both files hold doubles. The input has an absolute tolerance for
 * each state, then the parameter sets. The output has the seconds taken, then the outputs of each set, day by day.
 * The benchmark generates model.h.
 */
#include <cvode/cvode.h>
#include <math.h>
#include <nvector/nvector_serial.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sunlinsol/sunlinsol_klu.h>
#include <sunmatrix/sunmatrix_sparse.h>
#include <time.h>

#include "model.h"

static double sets[SETS][PARAMETERS], results[SETS][DAYS + 1][OUTPUTS], fixed[FIXED], entries[ENTRIES];

static void require(int holds, const char *what) {
    if (!holds) {
        fprintf(stderr, "cvode: could not %s\n", what);
        exit(1);
    }
}

static int right_side(realtype t, N_Vector y, N_Vector slope, void *parameters) {
    double *f = NV_DATA_S(slope), sum = 0;
    rates(parameters, fixed, NV_DATA_S(y), f);
    for (int i = 0; i < STATES; i++) sum += f[i];
    return isnan(sum); /* A positive value asks for a shorter step. */
}

/* Forms I - gamma J in place, which is faster than leaving that to the library's general sparse routines. */
static int linear_system(realtype t, N_Vector y, N_Vector f, SUNMatrix matrix, booleantype reuse, booleantype *fresh,
                         realtype gamma, void *parameters, N_Vector work1, N_Vector work2, N_Vector work3) {
    *fresh = !reuse;
    if (!reuse) jacobian(parameters, fixed, NV_DATA_S(y), entries);
    memcpy(SM_INDEXPTRS_S(matrix), column_starts, sizeof column_starts);
    memcpy(SM_INDEXVALS_S(matrix), rows, sizeof rows);
    double *values = SM_DATA_S(matrix);
    for (int i = 0; i < ENTRIES; i++) values[i] = -gamma * entries[i];
    for (int i = 0; i < STATES; i++) values[diagonal[i]] += 1;
    return 0;
}

/* Keeps KLU's analysis of the pattern from one solve to the next. */
static int keep_analysis(SUNLinearSolver solver) { return 0; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    SUNContext context;
    require(count == 4 && SUNContext_Create(NULL, &context) == 0, "start");
    N_Vector y = N_VNew_Serial(STATES, context), absolute = N_VNew_Serial(STATES, context);
    N_VEnableFusedOps_Serial(y, SUNTRUE);
    N_VConst(0, y);
    FILE *in = fopen(arguments[1], "rb");
    require(in && fread(NV_DATA_S(absolute), sizeof(double), STATES, in) == STATES && fread(sets, sizeof sets, 1, in),
            "read the input");

    void *cvode = CVodeCreate(CV_BDF, context);
    SUNMatrix matrix = SUNSparseMatrix(STATES, STATES, ENTRIES, CSC_MAT, context);
    SUNLinearSolver klu = SUNLinSol_KLU(y, matrix, context);
    klu->ops->initialize = keep_analysis;
    require(!CVodeInit(cvode, right_side, 0, y) && !CVodeSVtolerances(cvode, atof(arguments[3]), absolute)
                && !CVodeSetLinearSolver(cvode, klu, matrix) && !CVodeSetLinSysFn(cvode, linear_system)
                && !CVodeSetMaxNumSteps(cvode, 100000) && !CVodeSetErrFile(cvode, NULL),
            "set up the solver");

    double start = now();
    for (int set = 0; set < SETS; set++) {
        prepare(sets[set], NULL, NULL, fixed);
        initial(sets[set], fixed, NULL, NV_DATA_S(y));
        CVodeReInit(cvode, 0, y);
        CVodeSetUserData(cvode, sets[set]);
        int failed = 0;
        for (int day = 0; day <= DAYS; day++) {
            realtype reached;
            failed = failed || (day > 0 && CVode(cvode, day, y, &reached, CV_NORMAL) < 0);
            if (failed) N_VConst(NAN, y);
            observe(sets[set], fixed, NV_DATA_S(y), results[set][day]);
        }
    }
    double seconds = now() - start;

    FILE *out = fopen(arguments[2], "wb");
    require(out && fwrite(&seconds, sizeof seconds, 1, out) && fwrite(results, sizeof results, 1, out) && !fclose(out),
            "write the output");
    return 0;
}
