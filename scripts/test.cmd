@echo off
rem Runs the tests on Windows; arguments go to pytest. Installs what it needs first.
setlocal
set "scripts=%~dp0"
cd /d "%scripts%.."
call "%scripts%setup.cmd" requirements-dev.txt
if %errorlevel% neq 0 exit /b 1
set "PYTHONUTF8=1"
set "OPENBLAS_NUM_THREADS=1"
if not defined CHROMIUM (
    .venv\Scripts\python.exe -m playwright install chromium >nul 2>&1 || echo No Chromium could be installed, so the browser tests will be skipped. 1>&2
)
rem Once, instead of in every worker and server at the same time.
.venv\Scripts\python.exe -m engine.compile
.venv\Scripts\python.exe -m pytest --numprocesses 3 --dist worksteal %*
exit /b %errorlevel%
