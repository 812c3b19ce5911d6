// The Windows programs that Wine lacks: a paste command, rustc, and what that compiles.
#include <stdio.h>
#include <string.h>
#include <windows.h>

static int paste(void) {
    static char text[1 << 20];
    if (!OpenClipboard(NULL)) return 1;
    WCHAR *wide = GlobalLock(GetClipboardData(CF_UNICODETEXT));
    if (!wide || !WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, sizeof text, NULL, NULL)) return 1;
    return fputs(text, stdout) < 0;
}

// Every source compiles to a copy of this program.
static int compile(const char *folder) {
    char self[MAX_PATH], program[MAX_PATH];
    GetModuleFileNameA(NULL, self, sizeof self);
    snprintf(program, sizeof program, "%s\\main.exe", folder);
    fputs("compiled\n", fopen("compilations", "a"));
    return !CopyFileA(self, program, FALSE);
}

// Doubles a number, and hangs on zero. On -1 it leaves a file at once, and another after a while.
static int solve(void) {
    int number;
    if (scanf("%d", &number) != 1) return 3;
    if (number == 0) Sleep(INFINITE);
    if (number == -1) {
        fclose(fopen("started", "w"));
        Sleep(2000);
        fclose(fopen("survived", "w"));
    }
    return printf("%d\n", 2 * number) < 0;
}

int main(int count, char **words) {
    for (int i = 1; i < count; i++) {
        if (!strcmp(words[i], "paste")) return paste();
        if (!strcmp(words[i], "-vV")) return puts("release: 1.89.0") < 0;
        if (!strcmp(words[i], "--out-dir")) return compile(words[i + 1]);
    }
    return solve();
}
