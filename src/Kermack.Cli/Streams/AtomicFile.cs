using System.Runtime.InteropServices;
using System.Text;

namespace Kermack.Cli.Streams;

/// <summary>Writes a file whole or not at all: into a temporary file beside it, which then takes its name.</summary>
internal static class AtomicFile
{
    public static void Write(string path, string text) => Write(path, writer => writer.Write(text));

    public static void Write(string path, Action<TextWriter> write) => Write([(path, write)]);

    /// <summary>Writes several files, of which none takes its name until all are complete.</summary>
    public static void Write(IReadOnlyList<(string Path, Action<TextWriter> Write)> files) =>
        WriteAll([.. files.Select(file => (file.Path, AsText(file.Write)))]);

    /// <summary>The stream can also be read back.</summary>
    public static void WriteBytes(string path, Action<FileStream> write) => WriteAll([(path, write)]);

    /// <summary>Such as /dev/null or /dev/stdout, which must be written to, not replaced.</summary>
    public static bool IsDevice(string path) => path != "" && new FileInfo(path).DirectoryName is "/dev" or "/dev/fd";

    /// <summary>Refuses a path at which there can be no file.</summary>
    public static void RequirePlace(string path)
    {
        if (path == "" || Directory.Exists(path))
        {
            throw new InputException($"Cannot write '{path}': it is not the name of a file.");
        }

        if (new FileInfo(path).DirectoryName is var folder && !Directory.Exists(folder))
        {
            throw new InputException($"Cannot write {path}: the folder {folder} does not exist.");
        }
    }

    private static Action<FileStream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            using var writer = new StreamWriter(stream, new UTF8Encoding(false), bufferSize: 1 << 16) { NewLine = "\n" };
            write(writer);
        };

    private static void WriteAll(IReadOnlyList<(string Path, Action<FileStream> Write)> files)
    {
        var staged = new List<(string Temporary, string Target)>();
        string path = "";

        // A signal ends the process with no finally block run. The lock is kept, so that no file is begun or named after it.
        void Abandon(PosixSignalContext signal)
        {
            Monitor.Enter(staged);
            Discard(staged);
        }

        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Abandon);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Abandon);
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Abandon);
        try
        {
            foreach (var file in files)
            {
                Stage(path = file.Path, file.Write, staged);
            }

            lock (staged)
            {
                staged.ForEach(file => File.Move(file.Temporary, file.Target, overwrite: true));
            }
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write {path}: permission denied. Choose another place.");
        }
        catch (IOException error)
        {
            throw new ComputationException($"Cannot write {path}: {error.Message}");
        }
        finally
        {
            lock (staged)
            {
                Discard(staged);
            }
        }
    }

    private static void Discard(List<(string Temporary, string Target)> staged) =>
        staged.FindAll(file => File.Exists(file.Temporary)).ForEach(file => File.Delete(file.Temporary));

    private static void Stage(string path, Action<FileStream> write, List<(string Temporary, string Target)> staged)
    {
        RequirePlace(path);
        if (IsDevice(path))
        {
            Fill(path, FileAccess.Write, write);
            return;
        }

        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string temporary = Path.Combine(Path.GetDirectoryName(target)!, $".kermack-{Path.GetRandomFileName()}");
        lock (staged)
        {
            staged.Add((temporary, target));
            File.Open(temporary, FileMode.CreateNew).Dispose();
        }

        Fill(temporary, FileAccess.ReadWrite, write);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
        }
    }

    private static void Fill(string path, FileAccess access, Action<FileStream> write)
    {
        using var stream = new FileStream(
            path,
            FileMode.Open,
            access,
            FileShare.ReadWrite | FileShare.Delete,
            bufferSize: 1 << 16
        );
        write(stream);
    }
}
