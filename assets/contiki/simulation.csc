<?xml version="1.0" encoding="UTF-8"?>
<simconf>
  <simulation>
    <title>A plan of ptss</title>
    <randomseed>1</randomseed>
    <motedelay_us>1000000</motedelay_us>
    <radiomedium>
      org.contikios.cooja.radiomediums.DirectedGraphMedium
@EDGES@
    </radiomedium>
    <events>
      <logoutput>40000</logoutput>
    </events>
    <motetype>
      org.contikios.cooja.contikimote.ContikiMoteType
      <identifier>node</identifier>
      <description>A node of the plan</description>
      <source>[CONFIG_DIR]/node.c</source>
      <commands>make TARGET=cooja clean
make -j$(CPUS) TARGET=cooja node.cooja</commands>
      <moteinterface>org.contikios.cooja.interfaces.Position</moteinterface>
      <moteinterface>org.contikios.cooja.contikimote.interfaces.ContikiMoteID</moteinterface>
      <moteinterface>org.contikios.cooja.contikimote.interfaces.ContikiRS232</moteinterface>
      <moteinterface>org.contikios.cooja.contikimote.interfaces.ContikiRadio</moteinterface>
      <moteinterface>org.contikios.cooja.contikimote.interfaces.ContikiClock</moteinterface>
    </motetype>
@MOTES@
  </simulation>
  <plugin>
    org.contikios.cooja.plugins.ScriptRunner
    <plugin_config>
      <script><![CDATA[
@SCRIPT@
      ]]></script>
      <active>true</active>
    </plugin_config>
    <width>600</width>
    <height>700</height>
  </plugin>
</simconf>
