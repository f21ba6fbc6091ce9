@echo off
rem Starts the command line on Windows, as bin\energymeters.cmd of the .zip.
setlocal
for %%j in (java.exe) do set "java=%%~$PATH:j"
if not defined JAVA_HOME goto check
rem JAVA_HOME is often set with quotes around it.
set "java=%JAVA_HOME:"=%\bin\java.exe"

:check
if exist "%java%" goto run
>&2 echo energymeters needs Java 17 or later, in JAVA_HOME or else on the PATH.
exit /b 2

:run
rem Without the property, Java 24 and later would warn about Netty at every start.
"%java%" -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% -jar "%~dp0..\share\energymeters\energymeters.jar" %*
exit /b %ERRORLEVEL%
