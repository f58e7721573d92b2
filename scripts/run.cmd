@echo off
rem The `doorstroom` command in a checkout on Windows. Installs what it needs first.
call "%~dp0setup.cmd" requirements.txt
if %errorlevel% neq 0 exit /b 1
"%~dp0..\.venv\Scripts\python.exe" "%~dp0..\cli.py" %*
exit /b %errorlevel%
