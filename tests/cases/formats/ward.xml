<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="ward" name="An outbreak in a town, with a ward and a lockdown that comes a week late" timeUnits="day">
    <listOfFunctionDefinitions>
      <functionDefinition id="contact">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <lambda>
            <bvar><ci>k</ci></bvar><bvar><ci>x</ci></bvar><bvar><ci>y</ci></bvar>
            <apply><times/><ci>k</ci><ci>x</ci><ci>y</ci></apply>
          </lambda>
        </math>
      </functionDefinition>
    </listOfFunctionDefinitions>
    <listOfUnitDefinitions>
      <unitDefinition id="day">
        <listOfUnits><unit kind="second" exponent="1" scale="0" multiplier="86400"/></listOfUnits>
      </unitDefinition>
    </listOfUnitDefinitions>
    <listOfCompartments>
      <compartment id="town" name="area of the town" spatialDimensions="2" size="20" constant="true"/>
      <compartment id="hospital" spatialDimensions="2" size="1" constant="true"/>
    </listOfCompartments>
    <listOfSpecies>
      <species id="S" compartment="town" initialConcentration="500" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="I" compartment="town" initialAmount="20" hasOnlySubstanceUnits="false" boundaryCondition="false" constant="false"/>
      <species id="H" name="in the ward" compartment="hospital" initialAmount="0" hasOnlySubstanceUnits="true" boundaryCondition="false" constant="false"/>
    </listOfSpecies>
    <listOfParameters>
      <parameter id="beta" value="0.001" constant="false"/>
      <parameter id="gamma" value="0.2" constant="true"/>
      <parameter id="lag" name="days to decide" value="7" constant="true"/>
    </listOfParameters>
    <listOfReactions>
      <reaction id="infection" reversible="false">
        <listOfReactants><speciesReference species="S" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="I" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML">
            <apply><times/><ci>town</ci><apply><ci>contact</ci><ci>beta</ci><ci>S</ci><ci>I</ci></apply></apply>
          </math>
        </kineticLaw>
      </reaction>
      <reaction id="recovery" reversible="false">
        <listOfReactants><speciesReference species="I" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>town</ci><ci>gamma</ci><ci>I</ci></apply></math>
        </kineticLaw>
      </reaction>
      <reaction id="admission" reversible="false">
        <listOfReactants><speciesReference species="I" stoichiometry="1" constant="true"/></listOfReactants>
        <listOfProducts><speciesReference species="H" stoichiometry="1" constant="true"/></listOfProducts>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>town</ci><ci>eta</ci><ci>I</ci></apply></math>
          <listOfLocalParameters><localParameter id="eta" value="0.05"/></listOfLocalParameters>
        </kineticLaw>
      </reaction>
      <reaction id="discharge" reversible="false">
        <listOfReactants><speciesReference species="H" stoichiometry="1" constant="true"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><divide/><ci>H</ci><cn type="integer">10</cn></apply></math>
        </kineticLaw>
      </reaction>
    </listOfReactions>
    <listOfEvents>
      <event id="lockdown" useValuesFromTriggerTime="true">
        <trigger initialValue="false" persistent="true">
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><gt/><ci>H</ci><cn>30</cn></apply></math>
        </trigger>
        <delay><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>lag</ci></math></delay>
        <listOfEventAssignments>
          <eventAssignment variable="beta"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>0.0003</cn></math></eventAssignment>
        </listOfEventAssignments>
      </event>
    </listOfEvents>
  </model>
</sbml>
