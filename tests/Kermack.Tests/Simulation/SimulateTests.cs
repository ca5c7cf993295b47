using System.Globalization;
using System.Text;
using Kermack.Cli;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Simulation;

public class SimulateTests
{
    private const string Decay = "x' = -k*x; twice = 2*x; k = 1; x(0) = 1; at t = 2: k = 3";

    [Fact]
    public void The_library_gives_states_and_definitions_on_a_round_grid()
    {
        var path = Model.Parse(Decay).With("k", 0.5).Simulate(to: 3);
        Assert.Equal([0, 0.02, 0.04, 0.06], path.Times.Take(4));
        Assert.Equal(["x", "twice"], path.Names);
        AssertNear(2 * Math.Exp(-4), path["twice"][^1]);
        Assert.Contains("Did you mean twice?", Assert.Throws<InputException>(() => path["twise"]).Message);
    }

    [Fact]
    public void The_solution_does_not_depend_on_the_times_asked_for() =>
        Assert.Equal(Model.Parse(Decay).Simulate(3, step: 0.01)["x"][150], Model.Parse(Decay).SimulateAt([1.5, 3])["x"][0]);

    [Fact]
    public void The_command_prints_exact_times_the_end_and_parameters_as_events_change_them() =>
        Assert.Equal((0, "t,k\n0,1\n0.7,1\n1.4,1\n2.1,3\n2.5,3\n", ""), Run(Decay, "--to 5/2 --step 0.7 --columns k"));

    [Fact]
    public void Printed_numbers_read_back_as_the_same_doubles() =>
        Assert.Equal(
            Model.Parse(Decay).SimulateAt([1])["x"][0],
            double.Parse(Run(Decay, "--times 1").Output.Split(',')[^1], CultureInfo.InvariantCulture)
        );

    [Fact]
    public void A_blow_up_keeps_the_rows_before_it_but_leaves_no_file()
    {
        const string model = "x' = x^2; x(0) = 0.4";
        var (exit, output, error) = Run(model, "--to 9 --step 1");
        Assert.Equal((1, 4), (exit, output.Count('\n')));
        Assert.StartsWith("error: x blows up at t = 2.5", error);

        string path = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        Assert.Equal(
            1,
            KermackApp.Run(["simulate", "-", "--to", "9", "-o", path], Input(model), TextWriter.Null, TextWriter.Null)
        );
        Assert.False(File.Exists(path));
    }

    [Theory]
    [InlineData("--step 1", "Say when to stop")]
    [InlineData("--to -1", "between 0 and")]
    [InlineData("--to x", "--to takes a number")]
    [InlineData("--to 1 --step 0", "must be positive")]
    [InlineData("--to 1 --step 1e-12", "Choose a longer step")]
    [InlineData("--to 1 --step 1 --times 1", "Give one of them")]
    [InlineData("--times 2,1", "must ascend")]
    [InlineData("--to 1 --times 2", "outside the run")]
    [InlineData("--to 1 --columns twise", "twice")]
    [InlineData("--to 1 --rtol 0", "between 1e-14 and 0.1")]
    [InlineData("--to 1 --atol tiny", "--atol takes a number")]
    [InlineData("--to 1 --method euler", "auto, explicit or stiff")]
    public void A_bad_request_is_refused_before_any_output(string flags, string message)
    {
        var (exit, output, error) = Run(Decay, flags);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(message, error);
    }

    [Fact]
    public void A_parameter_with_no_value_is_asked_for() =>
        Assert.Contains("--set k=NUMBER", Run("x' = -k*x; parameter k", "--to 1").Error);

    private static MemoryStream Input(string model) => new(Encoding.UTF8.GetBytes(model));

    private static (int Exit, string Output, string Error) Run(string model, string flags)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new();
        int exit = KermackApp.Run(["simulate", "-", .. flags.Split(' ')], Input(model), output, error);
        return (exit, output.ToString(), error.ToString());
    }
}
