<?xml version="1.0" encoding="utf-8"?>
<manifest>
  <control namespace="Dayboard" constructor="Library" version="1.0.0" control-type="standard"
           display-name-key="Dayboard library" description-key="Code that Dayboard's other controls share. Do not put it on a form.">
    <property name="unused" display-name-key="Unused" of-type="SingleLine.Text" usage="bound" required="false" />
    <resources>
      <library name="dayb_DayboardEmbed" version="1.0.0" order="1">
        <packaged_library path="libs/dayb_DayboardEmbed_1_0_0.js" version="1.0.0" />
      </library>
      <code path="index.ts" order="2" />
    </resources>
  </control>
</manifest>
