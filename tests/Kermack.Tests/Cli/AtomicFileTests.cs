using Kermack.Cli.Streams;

namespace Kermack.Tests.Cli;

public sealed class AtomicFileTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Path.Combine(folder, "out.csv");
        AtomicFile.Write(path, "older");
        AtomicFile.Write(path, "β");

        Assert.Throws<ComputationException>(() => AtomicFile.Write(path, writer =>
            {
                writer.Write("half");
                throw new ComputationException("Stopped.");
            }));

        Assert.Equal("β"u8.ToArray(), File.ReadAllBytes(path));
        Assert.Equal([path], Directory.GetFiles(folder));
    }

    [Fact]
    public void A_missing_folder_is_the_inputs_fault() =>
        Assert.Contains(
            "does not exist",
            Assert.Throws<InputException>(() => AtomicFile.Write(Path.Combine(folder, "absent", "out.csv"), "")).Message
        );
}
