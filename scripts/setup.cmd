@echo off
rem Runs scripts\setup with the Python launcher, or else with the python on the path.
setlocal
set "python=py -3"
%python% -V >nul 2>&1 || set "python=python"
%python% -V >nul 2>&1
if %errorlevel% neq 0 (
    echo Doorstroom needs Python 3.11 to 3.14. Install it from python.org and run this again. 1>&2
    exit /b 1
)
%python% "%~dp0setup" %1
exit /b %errorlevel%
