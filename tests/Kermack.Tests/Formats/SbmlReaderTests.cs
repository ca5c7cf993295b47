using Kermack.Formats;
using Kermack.Tests.Cli;
using Kermack.Tests.Reports;
using static Kermack.Tests.Formats.Foreign;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Formats;

public class SbmlReaderTests
{
    private const string Growth = "<listOfRules><rateRule variable='x'>{1}</rateRule></listOfRules>";
    private const string X = "<listOfParameters><parameter id='x' value='0'/></listOfParameters>";

    private static string WithRate(string formula) =>
        $"{X}<listOfRules><rateRule variable='x'>{{{formula}}}</rateRule></listOfRules>";

    /// <summary>A in a compartment of size 2 decays, at the rate in amounts that its law gives.</summary>
    private static string Decay(
        string species,
        string more = "",
        string reference = "",
        string law = "(times 0.5 A)",
        string reaction = ""
    ) =>
        $"<listOfCompartments><compartment id='V' size='2'/></listOfCompartments><listOfSpecies><species id='A' compartment='V' {species}/></listOfSpecies>{more}"
        + $"<listOfReactions><reaction id='r' {reaction}><listOfReactants><speciesReference species='A' {reference}/></listOfReactants><kineticLaw>{{{law}}}</kineticLaw></reaction></listOfReactions>";

    private static string Event(string condition, string value, string parts = "", string trigger = "", string attributes = "") =>
        $"<event {attributes}><trigger {trigger}>{{{condition}}}</trigger>{parts}<listOfEventAssignments><eventAssignment variable='x'>{{{value}}}</eventAssignment></listOfEventAssignments></event>";

    private static double At(double time, string name, string content) => Read(Sbml(content), "m.xml").ValueAt(time, name);

    [Theory]
    [InlineData("initialAmount='6'", "A", 3, 0.25)]
    [InlineData("initialAmount='6'", "amount(A)", 6, 0.25)]
    [InlineData("initialConcentration='6'", "concentration(A)", 6, 0.25)]
    [InlineData("initialConcentration='6' hasOnlySubstanceUnits='true'", "A", 12, 0.5)]
    [InlineData("initialAmount='6' hasOnlySubstanceUnits='true'", "concentration(A)", 3, 0.5)]
    [InlineData("initialConcentration='6' boundaryCondition='true'", "A", 6, 0)]
    public void A_species_means_an_amount_or_a_concentration(string species, string name, double start, double rate) =>
        AssertNear(start * Math.Exp(-2 * rate), At(2, name, Decay(species)));

    [Fact]
    public void A_growing_compartment_dilutes_what_it_holds()
    {
        // The amount obeys n' = -n/(2V) with V = 2 + t.
        string content = Decay("initialAmount='6'", "<listOfRules><rateRule variable='V'>{1}</rateRule></listOfRules>");

        AssertNear(6 / Math.Sqrt(2), At(2, "amount(A)", content));
        AssertNear(6 / Math.Sqrt(2) / 4, At(2, "A", content));
    }

    [Fact]
    public void Stoichiometry_and_the_conversion_factor_multiply() =>
        AssertNear(
            Math.Exp(-0.25 * 3 * 0.4),
            At(
                1,
                "A",
                Decay(
                    "initialConcentration='1' conversionFactor='c'",
                    "<listOfParameters><parameter id='c' value='0.4'/></listOfParameters>",
                    "stoichiometry='3'"
                )
            )
        );

    [Fact]
    public void Level_2_has_formulas_for_stoichiometry_and_local_parameters_that_hide_global_ones()
    {
        string content = Decay(
                "initialConcentration='1'",
                "<listOfParameters><parameter id='k' value='100'/></listOfParameters>",
                law: "(times k A)"
            )
            .Replace("species='A' />", "species='A'><stoichiometryMath>{@time}</stoichiometryMath></speciesReference>")
            .Replace("</kineticLaw>", "<listOfParameters><parameter id='k' value='0.5'/></listOfParameters></kineticLaw>");

        AssertNear(Math.Exp(-0.5), Read(Sbml(content, "level='2' version='4'"), "m.xml").ValueAt(2, "A"));
    }

    [Fact]
    public void An_initial_assignment_is_made_once_and_a_rule_holds_always() =>
        AssertNear(
            5 * 3 + (5 * 3 + 4.5),
            At(
                3,
                "y",
                """
                <listOfParameters><parameter id='y' value='0'/><parameter id='once'/><parameter id='always'/></listOfParameters>
                <listOfInitialAssignments><initialAssignment symbol='once'>{always}</initialAssignment></listOfInitialAssignments>
                <listOfRules><rateRule variable='y'>{(plus once always)}</rateRule><assignmentRule variable='always'>{(plus 5 @time)}</assignmentRule></listOfRules>
                """
            )
        );

    [Theory]
    [InlineData("(log 1000)", 3)]
    [InlineData("(log <logbase>2</logbase> 8)", 3)]
    [InlineData("(root <degree>3</degree> 27)", 3)]
    [InlineData("(quotient -7 2)", -3)]
    [InlineData("(rem -7 2)", -1)]
    [InlineData("(factorial 5)", 120)]
    [InlineData("(arccos -1)", Math.PI)]
    [InlineData("(plus (lt 1 2 3) (lt 1 3 2) (xor 1 1 1) (implies 0 0))", 3)]
    [InlineData("<piecewise><piece>4 (gt @time 0.25)</piece><otherwise>8</otherwise></piecewise>", 5)]
    [InlineData("(plus 1 (times 0.5 (@rateOf k)))", 1)]
    [InlineData("(f 6 (f 4 1))", 3)]
    public void Reads_MathML(string formula, double value) =>
        AssertNear(
            value,
            At(
                1,
                "x",
                "<listOfFunctionDefinitions><functionDefinition id='f'>{<lambda><bvar>x</bvar><bvar>y</bvar>(minus x y)</lambda>}</functionDefinition></listOfFunctionDefinitions>"
                    + WithRate(formula).Replace("</listOfParameters>", "<parameter id='k' value='2'/></listOfParameters>")
            )
        );

    [Theory]
    [InlineData("(gt @time 1)", "", "", 10 + 1)]
    [InlineData("(gt @time 1)", "", "useValuesFromTriggerTime='false'", 30 + 1)]
    [InlineData("(and (gt @time 1) (lt @time 1.5))", "persistent='true'", "", 10 + 1)]
    [InlineData("(and (gt @time 1) (lt @time 1.5))", "persistent='false'", "", 4)]
    [InlineData("(lt @time 1)", "initialValue='false'", "", 0 + 2)]
    [InlineData("(lt @time 1)", "initialValue='true'", "", 4)]
    public void A_delayed_event_follows_its_attributes(string condition, string trigger, string attributes, double atFour) =>
        AssertNear(
            atFour,
            At(
                4,
                "x",
                $"{X}{Growth}<listOfEvents>{Event(condition, "(times 10 x)", "<delay>{2}</delay>", trigger, attributes)}</listOfEvents>"
            )
        );

    [Theory]
    [InlineData(1, 2, 5)]
    [InlineData(2, 1, 7)]
    public void The_event_of_higher_priority_fires_first(int first, int second, double last) =>
        AssertNear(
            last + 1,
            At(
                2,
                "x",
                $"{X}{Growth}<listOfEvents>{Event("(geq @time 1)", "5", $"<priority>{{{first}}}</priority>")}{Event("(geq @time 1)", "7", $"<priority>{{{second}}}</priority>")}</listOfEvents>"
            )
        );

    [Fact]
    public void A_name_that_the_language_keeps_for_itself_is_changed_with_a_warning()
    {
        var model = ModelFiles.Read(
            Sbml(WithRate("t").Replace("</listOfParameters>", "<parameter id='t' value='3'/></listOfParameters>")),
            "m.xml",
            out var warnings
        );

        AssertNear(6, model.ValueAt(2, "x"));
        Assert.Contains("t is called t_1", Assert.Single(warnings).Message);
    }

    [Fact]
    public void A_jump_process_counts_amounts()
    {
        var table = Table.Of(
            "simulate - --stochastic --runs 4000 --seed 1 --times 2 --summary --columns amount(A)",
            Sbml(Decay("initialConcentration='50'", reference: "stoichiometry='1'"))
        );

        double left = Math.Exp(-0.5);
        AssertNear(100 * left, table["amount(A)_mean"][0], 0.005);
        AssertNear(Math.Sqrt(100 * left * (1 - left)), table["amount(A)_sd"][0], 0.05);
    }

    [Fact]
    public void Changed_values_carry_over_to_the_counts()
    {
        using var scratch = new Scratch();
        string withEnzyme = "initialConcentration='50'/><species id='E' compartment='V' initialConcentration='9'",
            path = scratch.PathOf("decay.xml");
        File.WriteAllText(path, Sbml(Decay(withEnzyme, reference: "stoichiometry='1'", law: "(times E A)")));

        var paths = Model.Load(path).With("V", 4).With("E", 0.5).With("A(0)", 30).SimulateStochastic(2, 2000, 1, 2);

        // Each of the 120 decays at the rate E/V.
        Assert.Equal((30, 120), (paths[0]["A"][0], paths[0]["A_amount"][0]));
        AssertNear(30 * Math.Exp(-0.25), paths.Average(path => path["A"][1]), 0.005);
    }

    public static TheoryData<string, string> Refusals =>
        new()
        {
            { Sbml($"{X}<listOfRules><algebraicRule>{{x}}</algebraicRule></listOfRules>"), "m.xml:3: .*algebraic rule" },
            { Sbml(Decay("initialAmount='1'", reaction: "fast='true'")), "r is a fast reaction" },
            { Sbml(WithRate("(@delay x 1)")), "delay function" },
            { Sbml(WithRate("<infinity/>")), "infinity" },
            { Sbml(WithRate("(int x)")), "int is not part of SBML core" },
            { Sbml(WithRate("y")), "y is not declared" },
            { Sbml(WithRate("(divide 1 0)")), "finite number" },
            {
                Sbml(
                    X,
                    "level='3' version='1' xmlns:comp='http://www.sbml.org/sbml/level3/version1/comp/version1' comp:required='true'"
                ),
                "package comp"
            },
            {
                Sbml(
                    X,
                    "level='3' version='1' xmlns:fbc='http://www.sbml.org/sbml/level3/version1/fbc/version2'",
                    "fbc:strict='true'"
                ),
                "package fbc"
            },
            { Sbml(X, "level='1' version='2'"), "Level 1" },
            { Sbml(X + "<listOfRule/>"), "<listOfRule> does not belong" },
            {
                Sbml($"{X}<listOfRules><assignmentRule variable='x'>{{(plus x 1)}}</assignmentRule></listOfRules>"),
                "in a circle"
            },
            { Sbml(X)[..^10], "not well formed" },
            { "<html/>", "not SBML" },
        };

    [Theory]
    [MemberData(nameof(Refusals))]
    public void Refuses_by_name(string text, string pattern) => AssertRefused(text, "m.xml", pattern);

    [Fact]
    public void No_DTD_or_entity_is_read()
    {
        using var shell = new Shell();
        string entity = $"<!DOCTYPE sbml [<!ENTITY size SYSTEM '{new Uri(shell.Write("size.txt", "2"))}'>]>";

        AssertRefused(entity + Sbml(WithRate("<cn>").Replace("<cn>", "<cn>&size;</cn>")), "m.xml", "has a DTD");
    }

    [Fact]
    public void Formulas_past_the_limits_are_refused()
    {
        static string Calling(string definitions) =>
            Sbml($"<listOfFunctionDefinitions>{definitions}</listOfFunctionDefinitions>{WithRate("(f x)")}");
        static string Function(string name, string body) =>
            $"<functionDefinition id='{name}'>{{<lambda><bvar>x</bvar>{body}</lambda>}}</functionDefinition>";

        string doubling = string.Concat(
            Enumerable
                .Range(0, 40)
                .Select(k => Function(k == 0 ? "f" : $"f{k}", $"(plus <apply>f{k + 1} x</apply> <apply>f{k + 1} x</apply>)"))
        );

        AssertRefused(
            Sbml(WithRate(string.Concat(Enumerable.Repeat("(sin ", 20_000)) + "x" + new string(')', 20_000))),
            "m.xml",
            "nested more than 500"
        );
        Assert.Contains("calls itself", CommandRun.WithInput(Calling(Function("f", "(f x)")), "convert", "-").Error);
        AssertRefused(Calling(doubling + Function("f40", "x")), "m.xml", "more than 1,000,000 operations");
    }
}
