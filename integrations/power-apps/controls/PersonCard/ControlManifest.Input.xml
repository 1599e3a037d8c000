<?xml version="1.0" encoding="utf-8"?>
<manifest>
  <control namespace="Dayboard" constructor="PersonCard" version="1.0.0" control-type="standard"
           display-name-key="Dayboard person card" description-key="Looks up a user and shows their card.">
    <property name="user" display-name-key="User" description-key="A lookup column to the User table." of-type="Lookup.Simple" usage="bound" required="true" />
    <property name="height" display-name-key="Height" description-key="Of the card, in pixels. 480 if empty." of-type="Whole.None" usage="input" required="false" />
    <platform-action action-type="afterPageLoad" />
    <resources>
      <dependency type="control" name="dayb_Dayboard.Library" load-type="onDemand" order="1" />
      <code path="index.ts" order="2" />
      <css path="person-card.css" order="3" />
    </resources>
    <feature-usage>
      <uses-feature name="Utility" required="true" />
      <uses-feature name="WebAPI" required="true" />
    </feature-usage>
  </control>
</manifest>
