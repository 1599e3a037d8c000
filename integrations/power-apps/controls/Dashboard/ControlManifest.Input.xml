<?xml version="1.0" encoding="utf-8"?>
<manifest>
  <control namespace="Dayboard" constructor="Dashboard" version="1.0.0" control-type="standard"
           display-name-key="Dayboard dashboard" description-key="Shows a page of Dayboard.">
    <property name="anchor" display-name-key="Column" description-key="Any text column. It is neither read nor changed." of-type="SingleLine.Text" usage="bound" required="true" />
    <property name="page" display-name-key="Page" description-key="A path such as /agenda. The home page if empty." of-type="SingleLine.Text" usage="input" required="false" />
    <property name="height" display-name-key="Height" description-key="In pixels. 640 if empty." of-type="Whole.None" usage="input" required="false" />
    <resources>
      <dependency type="control" name="dayb_Dayboard.Library" order="1" />
      <code path="index.ts" order="2" />
    </resources>
    <feature-usage>
      <uses-feature name="WebAPI" required="true" />
    </feature-usage>
  </control>
</manifest>
