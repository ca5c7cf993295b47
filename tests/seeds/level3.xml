<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
<model id="every_form" name="Every form" timeUnits="day" conversionFactor="one">
<listOfFunctionDefinitions>
<functionDefinition id="mass"><math xmlns="http://www.w3.org/1998/Math/MathML"><lambda><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar><apply><times/><ci>x</ci><ci>y</ci></apply></lambda></math></functionDefinition>
</listOfFunctionDefinitions>
<listOfUnitDefinitions>
<unitDefinition id="day"><listOfUnits><unit kind="second" exponent="1" scale="0" multiplier="86400"/></listOfUnits></unitDefinition>
</listOfUnitDefinitions>
<listOfCompartments>
<compartment id="town" size="2" spatialDimensions="3" constant="false"/>
</listOfCompartments>
<listOfSpecies>
<species id="S" compartment="town" initialAmount="990" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
<species id="I" compartment="town" initialConcentration="5" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
</listOfSpecies>
<listOfParameters>
<parameter id="beta" value="0.5" constant="false"/>
<parameter id="one" value="1" constant="true"/>
<parameter id="N" constant="false"/>
<parameter id="x" constant="false"/>
</listOfParameters>
<listOfInitialAssignments>
<initialAssignment symbol="x"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><root/><degree><cn type="integer">3</cn></degree><cn type="rational">1<sep/>8</cn></apply></math></initialAssignment>
</listOfInitialAssignments>
<listOfRules>
<assignmentRule variable="N"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><plus/><ci>S</ci><ci>I</ci></apply></math></assignmentRule>
<rateRule variable="x"><math xmlns="http://www.w3.org/1998/Math/MathML"><piecewise><piece><apply><csymbol definitionURL="http://www.sbml.org/sbml/symbols/rateOf">rate</csymbol><ci>S</ci></apply><apply><lt/><ci>x</ci><pi/></apply></piece><otherwise><apply><power/><ci>x</ci><cn>-2</cn></apply></otherwise></piecewise></math></rateRule>
</listOfRules>
<listOfReactions>
<reaction id="infection" reversible="false">
<listOfReactants><speciesReference species="S" stoichiometry="1" constant="true"/></listOfReactants>
<listOfProducts><speciesReference id="gain" species="I" stoichiometry="1" constant="true"/></listOfProducts>
<kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><apply><times/><ci>beta</ci><ci>k</ci><apply><ci>mass</ci><ci>S</ci><ci>I</ci></apply></apply><ci>N</ci></apply></math>
<listOfLocalParameters><localParameter id="k" value="2"/></listOfLocalParameters></kineticLaw>
</reaction>
</listOfReactions>
<listOfEvents>
<event id="lockdown" useValuesFromTriggerTime="true">
<trigger initialValue="false" persistent="true"><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><geq/><csymbol definitionURL="http://www.sbml.org/sbml/symbols/time">t</csymbol><cn type="e-notation">3<sep/>1</cn></apply></math></trigger>
<delay><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>2</cn></math></delay>
<priority><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>one</ci></math></priority>
<listOfEventAssignments>
<eventAssignment variable="beta"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0.1</cn></math></eventAssignment>
<eventAssignment variable="town"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>4</cn></math></eventAssignment>
</listOfEventAssignments>
</event>
</listOfEvents>
</model>
</sbml>
