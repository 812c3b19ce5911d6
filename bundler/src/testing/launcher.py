# Takes the arguments SOURCE SCRIPT ARGUMENT..., where SOURCE has the text of SCRIPT.
# Runs it as `python SCRIPT` would, except that a failure in a thread ends the program.
import sys

if sys.path[0] == "":
    del sys.path[0]
import os, threading


def end_program(failure):
    code = 1
    if not issubclass(failure.exc_type, SystemExit):
        sys.excepthook(failure.exc_type, failure.exc_value, failure.exc_traceback)
    elif not failure.exc_value.code:
        return
    elif isinstance(failure.exc_value.code, int):
        code = failure.exc_value.code
    else:
        print(failure.exc_value.code, file=sys.stderr)
    try:
        sys.stderr.flush()
        sys.stdout.flush()
    finally:
        os._exit(code)


threading.excepthook = end_program
source = sys.argv[1]
del sys.argv[:2]
sys.path.insert(0, os.path.dirname(os.path.realpath(sys.argv[0])))
launcher, script = sys.modules["__main__"], type(sys)("__main__")
script.__file__, script.__builtins__ = sys.argv[0], __builtins__
sys.modules["__main__"] = script
program = None
try:
    with open(source, "rb") as file:
        program = compile(file.read(), sys.argv[0], "exec")
    exec(program, vars(script))
except Exception as error:
    # The first frame is this file's.
    trace = error.__traceback__.tb_next if program else None
    sys.excepthook(type(error), error.with_traceback(trace), trace)
    # As a shell says of a command that it cannot run.
    sys.exit(1 if program else 126)
