<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes the .zip, and lays out the .deb's files that have ordinary permissions. -->
<project default="all">
  <target name="all">
    <property name="top" value="energymeters-${version}"/>
    <fixcrlf file="src/package/energymeters.cmd" destdir="target" eol="crlf"/>
    <zip destfile="target/${top}.zip">
      <zipfileset file="../../energymeters" prefix="${top}/bin" filemode="755"/>
      <zipfileset file="target/energymeters.cmd" prefix="${top}/bin"/>
      <zipfileset file="target/energymeters.jar" prefix="${top}/share/energymeters"/>
      <zipfileset dir="../.." includes="README.md LICENSE docs/**" prefix="${top}"/>
    </zip>

    <property name="share" value="target/debian/usr/share"/>
    <copy file="target/energymeters.jar" todir="${share}/energymeters"/>
    <copy file="energymeters.service" todir="target/debian/lib/systemd/system"/>
    <copy file="src/package/debian/completion" tofile="${share}/bash-completion/completions/energymeters"/>
    <copy file="src/package/debian/lintian-overrides" tofile="${share}/lintian/overrides/energymeters"/>
    <copy file="src/package/debian/copyright" todir="${share}/doc/energymeters"/>
    <copy file="src/package/debian/changelog" todir="target" overwrite="true">
      <filterset>
        <filter token="version" value="${version}"/>
      </filterset>
    </copy>
    <gzip src="target/changelog" destfile="${share}/doc/energymeters/changelog.gz"/>
    <mkdir dir="${share}/man/man1"/>
    <gzip src="src/package/debian/energymeters.1" destfile="${share}/man/man1/energymeters.1.gz"/>
  </target>
</project>
