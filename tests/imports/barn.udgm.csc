<?xml version="1.0" encoding="UTF-8"?>
<simconf version="2023090101">
  <simulation>
    <title>Barn &amp; yard</title>
    <radiomedium>
      org.contikios.cooja.radiomediums.UDGM
      <transmitting_range>40.0</transmitting_range>
      <interference_range>70.0</interference_range>
      <success_ratio_tx>0.8</success_ratio_tx>
      <success_ratio_rx>0.6</success_ratio_rx>
    </radiomedium>
    <motetype>
      <mote>
        <interface_config><pos x="-20" y="0" /></interface_config>
        <interface_config><id>2</id></interface_config>
      </mote>
      <mote>
        <interface_config><pos x="0" y="0" /></interface_config>
        <interface_config><id>4</id></interface_config>
      </mote>
    </motetype>
    <mote>
      <interface_config><x>0</x><y>24</y><z>32</z></interface_config>
      <interface_config><id>6</id></interface_config>
    </mote>
  </simulation>
  <plugin><plugin_config><mote>0</mote></plugin_config></plugin>
</simconf>
