<?xml version="1.0" encoding="UTF-8"?>
<manifest identifier="lwfcore-course" version="1"
    xmlns="http://www.imsproject.org/xsd/imscp_rootv1p1p2"
    xmlns:adlcp="http://www.adlnet.org/xsd/adlcp_rootv1p2">
  <metadata>
    <schema>ADL SCORM</schema>
    <schemaversion>1.2</schemaversion>
  </metadata>
  <organizations default="course">
    <organization identifier="course">
      <title>$TITLE</title>
      <item identifier="course-item" identifierref="course-files">
        <title>$TITLE</title>
      </item>
    </organization>
  </organizations>
  <resources>
    <resource identifier="course-files" type="webcontent" adlcp:scormtype="sco" href="index.html">
$FILES
    </resource>
  </resources>
</manifest>
