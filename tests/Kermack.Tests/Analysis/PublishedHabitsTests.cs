using Kermack.Analysis;
using Kermack.Analysis.Basis;
using Kermack.Language;
using Kermack.Simulation;
using Kermack.Tests.Cli;

namespace Kermack.Tests.Analysis;

/// <summary>Ways of writing that published models have, and textbook ones do not.</summary>
public class PublishedHabitsTests
{
    private const string Sir = "S -> I : beta*S*I; I -> R : gamma*I; S(0) = 0.99; I(0) = 0.01; gamma = 0.1\n";

    private const string Scenarios =
        Sir
        + "beta = in_a*beta_a + in_b*beta_b + in_c*beta_c + in_d*beta_d; in_a = 0; in_b = 1; in_c = 0; in_d = 0\n"
        + "beta_a = 0.2; beta_b = 0.3; beta_c = 0.4; beta_d = 0.5\n";

    private static string Report(string model, params string[] options) =>
        System.Text.RegularExpressions.Regex.Replace(
            CommandRun.WithInput(model, ["analyze", "-", .. options]).Output,
            @"\s+",
            " "
        );

    [Theory]
    [InlineData("V' = p*I - c*V - b*T*V; T' = s - T - b*T*V; I' = b*T*V - a*I")]
    [InlineData("-> T : s; T -> : T; T + V -> I : b*T*V; I -> : a*I; -> V : p*I; V -> : c*V")]
    public void A_virion_that_is_used_up_is_a_loss_beside_the_new_infection(string model) =>
        Analysed.AssertSameFormula(
            "b*s*p/(a*(c + b*s))",
            Analysed.Text(model + "; s = 10; b = 0.1; a = 2; p = 30; c = 3; V(0) = 1").Reproduction!.Formula!.Plain
        );

    [Theory]
    [InlineData("N = X + I")]
    [InlineData("N' = r*N*(1 - N/K) - a*I; N(0) = 10")]
    public void Deaths_from_crowding_at_a_net_rate_of_growth_are_no_new_infections(string total) =>
        Analysed.AssertSameFormula(
            "beta*K/(a + b)",
            Analysed
                .Text(
                    "X' = b*N - (d + r*N/K)*X - beta*X*I; I' = beta*X*I - (a + d + r*N/K)*I; r = b - d\n"
                        + $"b = 1; d = 0.4; K = 10; beta = 2; a = 3; X(0) = 10; {total}"
                )
                .Reproduction!.Formula!.Plain
        );

    [Theory]
    [InlineData("if(x > 2, 3*x, 0)", true)]
    [InlineData("if(x > 2, 3*(x - 2), 0)", false)]
    [InlineData("min(x/2, 1)", false)]
    public void A_rate_that_jumps_may_hold_a_solution_where_no_equilibrium_is_listed(string harvest, bool jumps)
    {
        string report = Report($"x' = x*(1 - x/10) - {harvest}; x(0) = 1", "--only", "equilibria");

        Assert.Equal(jumps, report.Contains("can also come to rest on it", StringComparison.Ordinal));
        Assert.DoesNotContain("No equilibrium is stable", report, StringComparison.Ordinal);
    }

    [Fact]
    public void An_enzyme_that_comes_back_is_no_infection() =>
        Assert.Null(Analysed.Text("E + S -> C : E*S; C -> E + S : C; C -> E + P : C; E(0) = 1; S(0) = 5").Reproduction);

    [Theory]
    [InlineData("N' = 10 - N/100 - I/20; I' = 0.4*(N - I)*I/N - I/5; N(0) = 1000; I(0) = 1", true)]
    [InlineData("N' = 10 - N/100 - I/20; I' = 0.4*(N - I)*I/N - I/5; N(0) = 1; I(0) = 1000", false)]
    [InlineData("N' = 10 - N/100 - I/20; I' = 0.4*(N - I)*I/N + I/5; N(0) = 1000; I(0) = 1", false)]
    [InlineData("S' = 1 - I/2 - S*I - S; I' = I/2 + S*I - I; S(0) = 0.9; I(0) = 0.1", true)]
    [InlineData("S' = 1 - I/2 - S*I - S; I' = I/2 + S*I - I; S(0) = 0.9; I(0) = 10", false)]
    public void Positivity_may_rest_on_a_bound_that_holds_from_the_start(string model, bool isProved) =>
        Assert.Equal(isProved, Analysed.Text(model).Positive.IsProved);

    [Fact]
    public void An_R0_below_one_promises_nothing_while_the_susceptible_are_still_growing() =>
        Assert.Contains(
            "R0 = 0.5 at the start. The population changes even without infection",
            Report("M -> S : M; S -> I : S*I; I -> R : I; M(0) = 9; S(0) = 0.4; I(0) = 0.1", "--only", "r0"),
            StringComparison.Ordinal
        );

    [Fact]
    public void A_condition_for_a_backward_bifurcation_that_cannot_hold_is_set_aside()
    {
        const string Carriers = "S' = L - v*I - b*S*I - S; I' = b*S*I + v*I - g*I; L = 1; v = 0.1; b = 3; g = 2";
        const string Vaccine =
            "S' = -b*S*I - f*S + I + h*V; I' = b*(S + s*V)*I - I; V' = f*S - s*b*V*I - h*V; b = 3; f = 0.3; h = 0.5; s = 0.1; S(0) = 1";

        Assert.DoesNotContain("backward exactly", Report(Carriers, "--only", "threshold"), StringComparison.Ordinal);
        Assert.Contains("backward exactly", Report(Vaccine, "--only", "threshold"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("every 2: S = S/2")]
    [InlineData("at t = 1, 2, 3: S = S/2")]
    [InlineData("when mod(t, 2) < 1: S = S/2")]
    public void A_try_at_a_repeating_event_is_told_how_to_write_one(string attempt) =>
        Assert.Contains(
            "when sin(2*pi*t/T) > 0",
            CommandRun.WithInput("S' = -S\n" + attempt, ["analyze", "-"]).Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_parameter_of_the_events_alone_is_not_said_to_have_no_effect()
    {
        string text = CommandRun
            .WithInput("x' = 1 - x; p = 0.5; when sin(t) > 0: x = p*x", ["bifurcate", "-", "--vary", "p=0.1..0.9"])
            .Output;

        Assert.Contains("p acts only through events", text, StringComparison.Ordinal);
        Assert.DoesNotContain("does not depend", text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_sweep_says_that_a_seasonal_R0_is_that_of_the_start() =>
        Assert.Contains(
            "R0 takes them at t = 0",
            CommandRun
                .WithInput(Sir + "beta = 1 + a*cos(t); a = 0", ["sweep", "-", "--vary", "a=0..1:2", "--report", "R0"])
                .Error,
            StringComparison.Ordinal
        );

    [Fact]
    public void Those_whom_tracing_takes_away_are_still_the_infected()
    {
        var found = Analysed
            .Text(
                "S -> E : beta*S*I; E -> I : sigma*E; I -> R : gamma*I; E -> Q : q*E*(I + Q); I -> Q : q*I*(I + Q); Q -> R : Q\n"
                    + "beta = 0.3; sigma = 0.2; gamma = 0.1; q = 2; S(0) = 0.99; I(0) = 0.01"
            )
            .Reproduction!;

        Assert.Equal(["E", "I"], found.Structure.Infected.Select(state => state.Name));
        Assert.Equal(3, found.Value!.Value, 1e-9);
    }

    [Fact]
    public void A_table_of_scenarios_is_one_parameter_for_people_but_not_for_scripts()
    {
        Assert.Contains("R0 = β/γ = 3", Report(Scenarios, "--only", "r0"));
        Assert.Contains("beta_b", Report(Scenarios, "--only", "r0", "--json"));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("when t > 10: beta_b = 0.15", true)]
    [InlineData("at t = 10: beta_b = beta_b/2; at t = 20: in_a = 0.5", false)]
    [InlineData("R -> S : beta_b*R", false)]
    public void Holding_a_definition_keeps_the_paths(string more, bool isHeld)
    {
        var model = ModelReader.Read(Scenarios + more);
        var held = HeldDefinitions.AsParameters(model);

        Assert.Equal(isHeld, held.Parameters.Select(each => each.Name).SequenceEqual(["beta", "gamma"]));
        Assert.Equal(new ModelAnalysis(model).Outbreak!.Run!.Peak.Value, new ModelAnalysis(held).Outbreak!.Run!.Peak.Value, 1e-9);
    }

    [Fact]
    public void F_is_never_shown_for_the_other_branch_of_a_choice()
    {
        string report = Report(Sir.Replace("beta*", "if(high > 0, 0.9, 0.3)*") + "high = 0", "--only", "r0");

        Assert.Contains("F = 0.3 ", report);
        Assert.Contains("R0 = 3", report);
    }

    [Theory]
    [InlineData("at t = 1: on = 1; at t = 5: on = 0", null)]
    [InlineData("at t = 1: on = 1; at t = 50: on = 0", 10.0)]
    [InlineData("when x < 0.5: on = 1; when y > 0.9: on = 0", null)]
    public void A_flaw_is_shown_only_at_a_time_when_its_values_hold(string events, double? after)
    {
        var fault = Analysed.Text($"x -> y : on*(10 - t)*x; x(0) = 1; on = 0; {events}").Positive.Counterexample;

        Assert.Equal(after is null, fault is null);
        Assert.True(fault is null || (fault.Time > after && fault.Time < 50));
    }

    [Theory]
    [InlineData("beta = 0.05 + 0.25*exp(-t/10)", 0.5)]
    [InlineData("beta = if(t < 20, 0.3, 0.08)", 0.8)]
    [InlineData("beta = b*(1 + exp(-t)); b = 0.3; at t = 9: b = 0.07", 0.7)]
    [InlineData("beta = 0.3 + 0.1*sin(t)", null)]
    [InlineData("beta = 0.3; noted = 0; at t = 9: noted = R", null)]
    public void R0_is_given_again_where_the_rates_settle_elsewhere(string more, double? final) =>
        Assert.Equal(final, Analysed.Text(Sir + more).Outbreak!.FinalR0 is { } found ? Math.Round(found, 8) : null);

    [Fact]
    public void A_switch_at_the_start_does_not_pass_for_growth() =>
        Assert.Equal(Fate.Settles, Analysed.Text(Sir + "beta = if(sin(t) > 0, 0.3, 0.2)").Outbreak!.Run!.Fate);

    [Fact]
    public void Immunity_does_not_cut_what_only_moves_the_infected() =>
        Assert.Null(
            Analysed
                .Text("-> S : 1; S -> : S + 2*S*Z; -> Z : 2*S*Z + D; Z -> : S*Z; -> D : S*Z; D -> : D; S(0) = 1; Z(0) = 0.1")
                .Outbreak!.HerdImmunity
        );

    [Theory]
    [InlineData("real x, y, z; x' = -x/100; y' = z/10 - y; z' = -y/10 - z", "spiral", false)]
    [InlineData("real x, y, z; x' = -x/100; y' = 5*z - y; z' = -5*y - z", "spiral", true)]
    [InlineData("x' = 1 - x; x(0) = 2", "starts outside", true)]
    [InlineData("x' = 1 - x; x(0) = 1", "starts outside", false)]
    [InlineData(
        "x' = x*(1 - x - y); y' = x*y; x(0) = 0.1; y(0) = 0.1",
        "There is a line of equilibria. It is stable for y",
        true
    )]
    public void The_report_says_what_the_paths_show(string model, string words, bool isSaid) =>
        Assert.Equal(isSaid, Report(model, "--only", "positive,equilibria,continua").Contains(words));
}
