<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
<model id="decay">
<notes><p xmlns="http://www.w3.org/1999/xhtml">Decay, with a refill</p></notes>
<listOfCompartments><compartment id="cell" size="1"/></listOfCompartments>
<listOfSpecies>
<species id="A" name="First" compartment="cell" initialConcentration="10"/>
<species id="B" compartment="cell" initialAmount="0" boundaryCondition="true"/>
</listOfSpecies>
<listOfParameters><parameter id="n" value="2"/></listOfParameters>
<listOfReactions>
<reaction id="decay_of_A">
<listOfReactants><speciesReference species="A"><stoichiometryMath><math xmlns="http://www.w3.org/1998/Math/MathML"><ci>n</ci></math></stoichiometryMath></speciesReference></listOfReactants>
<listOfProducts><speciesReference species="B" stoichiometry="0.5"/></listOfProducts>
<kineticLaw><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>k</ci><apply><minus/><ci>A</ci><apply><exp/><ci>B</ci></apply></apply><apply><log/><logbase><cn>2</cn></logbase><ci>n</ci></apply></apply></math>
<listOfParameters><parameter id="k" value="0.1"/></listOfParameters></kineticLaw>
</reaction>
</listOfReactions>
<listOfEvents>
<event><trigger><math xmlns="http://www.w3.org/1998/Math/MathML"><apply><and/><true/><apply><lt/><ci>A</ci><cn>3</cn></apply></apply></math></trigger>
<listOfEventAssignments><eventAssignment variable="A"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>10</cn></math></eventAssignment></listOfEventAssignments></event>
</listOfEvents>
</model>
</sbml>
