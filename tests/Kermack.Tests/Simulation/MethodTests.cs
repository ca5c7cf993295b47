using Kermack.Simulation;
using Kermack.Simulation.Lanes;
using Kermack.Simulation.Methods;
using static Kermack.Tests.Simulation.Runs;

namespace Kermack.Tests.Simulation;

public class MethodTests
{
    // A nonlinear, coupled and forced system whose solution is x = 2 + sin t, y = exp(t/2).
    private const string Forced =
        "x' = cos(t) + x*y - (2 + sin(t))*exp(t/2); y' = y/2 + (2 + sin(t))^2 - x^2; x(0) = 2; y(0) = 1";

    private const string Robertson = "A -> B : 0.04*A; 2 B -> B + C : 3e7*B^2; B + C -> A + C : 1e4*B*C; A(0) = 1";

    [Theory]
    [InlineData("Explicit")]
    [InlineData("Stiff")]
    public void A_method_has_its_declared_order_and_its_dense_output_and_error_estimate_one_less(string name)
    {
        // An error of order p is h^(p+1) in one step. Extrapolation removes the bias of the next term, which is linear in h.
        double Order(Func<(double End, double Inside, double Estimate), double> error)
        {
            double Observed(double h) => Math.Log2(error(OneStep(name, h)) / error(OneStep(name, h / 2))) - 1;
            return 2 * Observed(0.025) - Observed(0.05);
        }

        int declared = Method(name).Order;
        Assert.InRange(Order(errors => errors.End), declared - 0.03, declared + 0.03);
        Assert.InRange(Order(errors => errors.Inside), declared - 1.03, declared - 0.97);
        Assert.InRange(Order(errors => errors.Estimate), declared - 1.03, declared - 0.97);
    }

    [Theory]
    [InlineData("Explicit", 1e-5)]
    [InlineData("Explicit", 1e-11)]
    [InlineData("Stiff", 1e-5)]
    [InlineData("Stiff", 1e-11)]
    [InlineData("Bdf", 1e-5)]
    public void The_error_at_every_time_follows_the_tolerance(string method, double tolerance)
    {
        var system = Compile("N' = N*(1 - N/100); N(0) = 1");
        var solution = new DenseSolution(system, system.Start(), 12, Using(method) with { RelativeTolerance = tolerance });
        for (double time = 0; time < 12; time += 0.07)
        {
            AssertNear(100 / (1 + 99 * Math.Exp(-time)), solution.At(time)[0], 10 * tolerance);
        }
    }

    [Fact]
    public void The_pair_that_lanes_use_has_order_eight()
    {
        static double Error(int steps)
        {
            // The solution of x' = x² cos t is 1/(2 − sin t).
            var (x, h, slopes, worst) = (0.5, 4.0 / steps, new double[EighthOrderPair.Stages], 0.0);
            double Point(int stage) => x + h * EighthOrderPair.Weights[stage].Zip(slopes).Sum(term => term.First * term.Second);
            for (int n = 0; n < steps; n++)
            {
                for (int stage = 0; stage < slopes.Length; stage++)
                {
                    slopes[stage] = Math.Pow(Point(stage), 2) * Math.Cos(h * (n + EighthOrderPair.Nodes[stage]));
                }

                x = Point(slopes.Length);
                worst = Math.Max(worst, Math.Abs(x - 1 / (2 - Math.Sin(h * (n + 1)))));
            }

            return worst;
        }

        Assert.InRange(Math.Log2(Error(16) / Error(32)), 7.5, 8.5);
    }

    [Fact]
    public void Backward_differences_reach_order_five()
    {
        var system = Compile("x' = -1e4*(x - 2 - sin(t)) + cos(t); y' = (x - 2)*y; x(0) = 2; y(0) = 1");
        (double Steps, double Error) Run(double tolerance)
        {
            var solution = new DenseSolution(system, system.Start(), 100, Using("Bdf") with { RelativeTolerance = tolerance });
            return (
                solution.Times.Count(),
                Enumerable.Range(1, 100).Max(t => Math.Abs(Math.Log(solution.At(t)[1]) - 1 + Math.Cos(t)))
            );
        }

        var (loose, tight) = (Run(1e-7), Run(1e-12));

        Assert.InRange(Math.Log(loose.Error / tight.Error) / Math.Log(tight.Steps / loose.Steps), 4.5, 5.5);
    }

    [Fact]
    public void A_large_stiff_model_turns_to_backward_differences_and_stays_accurate()
    {
        // Heat on a ring, whose first mode decays by itself.
        const int Cells = 40;
        var system = Compile(
            string.Concat(
                Enumerable
                    .Range(0, Cells)
                    .Select(k =>
                        $"X{k}' = 1e5*(X{(k + 1) % Cells} + X{(k + Cells - 1) % Cells} - 2*X{k}) + X{k}*cos(t); X{k}(0) = 2 + cos(2*pi*{k}/{Cells}); "
                    )
            )
        );
        var (run, state) = (new Integrator(system, system.Start(), SolverOptions.Default), new double[Cells]);

        run.Read(1e-3, 10, state);
        AssertNear(Math.Exp(Math.Sin(1e-3)) * (2 + Math.Exp(-200 * (1 - Math.Cos(2 * Math.PI / Cells)))), state[0]);
        run.Read(9, 10, state);
        AssertNear(2 * Math.Exp(Math.Sin(9)), state[0], 1e-6);
        Assert.IsType<Bdf>(run.Methods.Current);
    }

    [Fact]
    public void A_stiff_state_is_right_between_the_steps()
    {
        var solution = Solve("x' = -1e8*(x - 2 - sin(t)) + cos(t); x(0) = 2", 10);
        Assert.InRange(solution.Times.Count(), 10, 1000);
        for (double time = 0; time < 10; time += 0.07)
        {
            AssertNear(2 + Math.Sin(time), solution.At(time)[0]);
        }
    }

    [Fact]
    public void Robertsons_kinetics_need_no_tuning()
    {
        var solution = Solve(Robertson, 1e11);
        AssertNear(0.7158270687, solution.At(40)[0]);
        AssertNear(2.08334015e-8, solution.At(1e11)[0], 1e-6);
        Assert.InRange(solution.Times.Count(), 100, 3000);
    }

    [Fact]
    public void The_default_turns_to_the_stiff_method_and_back()
    {
        var system = Compile("x' = -k*(x - y); y' = cos(t); k = 1; x(0) = 2; y(0) = 2; at t = 10: k = 1e6; at t = 20: k = 1");
        var run = new Integrator(system, system.Start(), SolverOptions.Default);
        bool IsStiffAt(double time)
        {
            run.Read(time, 40, new double[2]);
            return run.Methods.IsStiff;
        }

        Assert.Equal([false, true, false], [IsStiffAt(9), IsStiffAt(19), IsStiffAt(39)]);
    }

    [Fact]
    public void A_long_chain_that_starts_empty_is_accurate_to_its_far_end()
    {
        string chain = string.Concat(Enumerable.Range(0, 60).Select(k => $"X{k} -> X{k + 1} : X{k}; ")) + "X0(0) = 1";
        var solution = Solve(chain, 5);

        // The stages hold a Poisson distribution.
        AssertNear(Math.Exp(-5) * Enumerable.Range(1, 50).Aggregate(1.0, (term, k) => term * 5 / k), solution.At(5)[50], 1e-5);
        Assert.InRange(solution.Times.Count(), 1, 6000);
    }

    [Fact]
    public void A_solution_runs_backwards_from_any_state_and_time()
    {
        var system = Compile("x' = t*x");
        var solution = new DenseSolution(system, system.Start() with { Time = 2, State = [3] }, -1, SolverOptions.Default);
        AssertNear(3 * Math.Exp(-2), solution.At(0)[0]);
        AssertNear(3 * Math.Exp(-1.5), solution.At(-1)[0]);
        Assert.Throws<ArgumentOutOfRangeException>(() => solution.At(2.5));
    }

    [Fact]
    public void One_compilation_serves_all_values_of_the_parameters()
    {
        var system = Compile("x' = -k*x; k = 1; x(0) = 2*k");
        foreach (double k in new[] { 0.5, 3 })
        {
            AssertNear(2 * k * Math.Exp(-k), new DenseSolution(system, system.Start([k]), 1, SolverOptions.Default).At(1)[0]);
        }
    }

    private static IStepMethod Method(string name)
    {
        var system = Compile(Forced);
        var rates = new RateFunction(system, system.NewInputs(system.Start()), new StateScale(2));
        return new MethodChoice(rates, new ErrorControl(2, SolverOptions.Default), Using(name).Method).Current;
    }

    private static (double End, double Inside, double Estimate) OneStep(string name, double h)
    {
        static double[] Exact(double time) => [2 + Math.Sin(time), Math.Exp(time / 2)];
        var (method, step, errors) = (Method(name), new StepPolynomial(new int[2]) { Start = 0.5, End = 0.5 + h }, new double[2]);
        double ErrorAt(double time) => double.Hypot(step.Value(0, time) - Exact(time)[0], step.Value(1, time) - Exact(time)[1]);

        Exact(step.Start).CopyTo(step.First, 0);
        method.Prepare(step, continues: false);
        method.Attempt(step, errors);
        return (ErrorAt(step.End), ErrorAt(step.Start + 0.3 * h), double.Hypot(errors[0], errors[1]));
    }
}
