/*
 * Writes instructions.md from the instruction table: instructions HEADER_DIRECTORY.
 * The names of the C functions come from the headers.
 */
#include <fbs/fbs.h>

#include <dirent.h>
#include <stdio.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static char headers[1 << 18];

static bool read_headers(const char *path)
{
    DIR *directory = opendir(path);
    size_t size = 0;
    if (directory == NULL) {
        return false;
    }
    for (const struct dirent *entry; (entry = readdir(directory)) != NULL;) {
        char name[4096];
        (void)snprintf(name, sizeof name, "%s/%s", path, entry->d_name);
        FILE *file = entry->d_name[0] != '.' ? fopen(name, "r") : NULL;
        if (file != NULL) {
            size += fread(headers + size, 1, sizeof headers - 1 - size, file);
            (void)fclose(file);
        }
    }
    return closedir(directory) == 0;
}

/* Returns false if the instruction has no function. */
static bool print_function(unsigned code)
{
    static const char *const named[] = {"fbs_flow_end(", "fbs_timer(", "fbs_counter(",
                                        "fbs_set_coil(", "fbs_reset_coil("};
    static const char declared[] = "FBS_API fbs_result ";
    char start[64];
    if (code >= FBS_CODE_END) {
        (void)snprintf(start, sizeof start, "%s%s", declared, named[code - FBS_CODE_END]);
    } else {
        (void)snprintf(start, sizeof start, "%sfbs_fun%u_", declared, code);
    }
    const char *found = strstr(headers, start);
    if (found == NULL) {
        (void)fprintf(stderr, "no header has %s\n", start);
        return false;
    }
    found += strlen(declared);
    printf("`%.*s`", (int)strcspn(found, "("), found);
    return true;
}

static void print_areas(uint32_t accepts)
{
    enum {
        DATA = FBS_ACCEPTS_HR | FBS_ACCEPTS_ROR | FBS_ACCEPTS_DR | FBS_ACCEPTS_SD,
        DST = DATA | FBS_ACCEPTS_WY | FBS_ACCEPTS_WM | FBS_ACCEPTS_WS | FBS_ACCEPTS_TMR |
              FBS_ACCEPTS_CTR | FBS_ACCEPTS_OR | FBS_ACCEPTS_SR,
        SRC = DST | FBS_ACCEPTS_WX | FBS_ACCEPTS_IR
    };
    /* The larger sets come first, and take their members away. */
    static const struct {
        uint32_t set;
        const char *name;
    } sets[] = {
        {SRC, "src"},
        {DST, "dst"},
        {DATA, "data"},
        {FBS_ACCEPTS_X, "X"},
        {FBS_ACCEPTS_Y, "Y"},
        {FBS_ACCEPTS_M, "M"},
        {FBS_ACCEPTS_SM, "SM"},
        {FBS_ACCEPTS_S, "S"},
        {FBS_ACCEPTS_WX, "WX"},
        {FBS_ACCEPTS_WY, "WY"},
        {FBS_ACCEPTS_WM, "WM"},
        {FBS_ACCEPTS_WS, "WS"},
        {FBS_ACCEPTS_TMR, "TMR"},
        {FBS_ACCEPTS_CTR, "CTR"},
        {FBS_ACCEPTS_HR, "HR"},
        {FBS_ACCEPTS_IR, "IR"},
        {FBS_ACCEPTS_OR, "OR"},
        {FBS_ACCEPTS_SR, "SR"},
        {FBS_ACCEPTS_ROR, "ROR"},
        {FBS_ACCEPTS_DR, "DR"},
        {FBS_ACCEPTS_SD, "SD"},
        {FBS_ACCEPTS_F, "F"},
        {FBS_ACCEPTS_INDEX, "index"},
        {FBS_ACCEPTS_BLANK, "blank"},
        {FBS_ACCEPTS_K, "K"},
    };
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        if ((accepts & sets[i].set) == sets[i].set) {
            printf(" %s", sets[i].name);
            accepts &= ~sets[i].set;
        }
    }
}

static void print_operand(const fbs_operand_info *operand)
{
    static const char *const types[] = {
        [FBS_TYPE_WORD] = "",
        [FBS_TYPE_BY_FORM] = "",
        [FBS_TYPE_DWORD] = " (32-bit)",
        [FBS_TYPE_FLOAT] = " (float)",
        [FBS_TYPE_LABEL] = " a label",
        [FBS_TYPE_TEXT] = " a text",
        [FBS_TYPE_INTERRUPT] = " an interrupt label",
        [FBS_TYPE_COUNTER] = ", HSC0\\~3, HST0\\~3, HSTA",
        [FBS_TYPE_CV_OR_PV] = ", CV, PV",
        [FBS_TYPE_PWM_OUTPUT] = ", Y0, Y2, Y4, Y6",
    };
    printf(operand->written ? "**%s**:" : "%s:", operand->name);
    if (operand->type < FBS_TYPE_LABEL || operand->type > FBS_TYPE_INTERRUPT) {
        print_areas(operand->accepts);
        if (operand->min != INT16_MIN && operand->min != INT32_MIN) {
            printf(" %ld\\~%ld", (long)operand->min, (long)operand->max);
        }
    }
    (void)fputs(types[operand->type], stdout);
}

static void print_pins(const char *names)
{
    printf(names[0] != '\0' ? " `%s` |" : "%s |", names);
}

static bool print_row(const fbs_info *info)
{
    if (info->code < FBS_CODE_END) {
        printf("| %u `%s` |", info->code, info->name);
    } else {
        printf("| `%s` |", info->name);
    }
    printf("%s%s |", info->has_dword ? " D" : "", info->has_pulse ? " P" : "");
    print_pins(info->input_names);
    print_pins(info->output_names);
    fbs_operand_info operand;
    for (unsigned i = 0; fbs_describe_operand(info->code, false, i, &operand) == FBS_OK; i++) {
        (void)fputs(i > 0 ? "<br>" : " ", stdout);
        print_operand(&operand);
    }
    (void)fputs(" | ", stdout);
    bool found = print_function(info->code);
    puts(" |");
    return found;
}

int main(int argc, char **argv)
{
    if (argc != 2 || !read_headers(argv[1])) {
        (void)fputs("usage: instructions HEADER_DIRECTORY\n", stderr);
        return 2;
    }
    puts("# Instructions\n\n"
         "This page is written from the instruction table by [instructions.c](instructions.c). "
         "What an\n"
         "instruction does is in the contract of its C function, in "
         "[include/fbs/fun](../include/fbs/fun/).\n"
         "Contacts, coils and steps are in [program text](program-text.md).\n\n"
         "Operands are in the order that a program gives them; one in **bold** is written. Ranges "
         "are those\n"
         "of the 16-bit form. Inputs and outputs are in order from input 0 and FO0.\n\n"
         "| Name | Accepts |\n| --- | --- |\n"
         "| X, Y, M, S; SM | a bit; a special relay, M1912\\~M2001 |\n"
         "| WX, WY, WM, WS | 16 bits from a multiple of 8 |\n"
         "| TMR, CTR | the current value of a timer, a counter |\n"
         "| HR, IR, OR, SR, ROR | R0\\~R3839, R3840\\~R3903, R3904\\~R3967, R3968\\~R4167, "
         "R5000\\~R8071 |\n"
         "| DR, SD, F | D0\\~D3999, D4000\\~D4095, a file register |\n"
         "| data | HR ROR DR SD |\n"
         "| dst | data, and WY WM WS TMR CTR OR SR |\n"
         "| src | dst, and WX IR |\n"
         "| index | an R or D register with V, Z or P0\\~P9 |\n"
         "| K | a constant |\n\n"
         "| Instruction | Forms | Inputs | Outputs | Operands | C function |\n"
         "| --- | --- | --- | --- | --- | --- |");
    bool complete = true;
    fbs_info info;
    for (unsigned code = 0; code <= FBS_CODE_RST; code++) {
        if (fbs_describe(code, &info) == FBS_OK) {
            complete &= print_row(&info);
        }
    }
    return complete && fflush(stdout) == 0 ? 0 : 1;
}
