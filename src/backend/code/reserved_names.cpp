#include "backend/code/reserved_names.h"

#include <string>

namespace takin::backend {
namespace {

// Each list has a space before and after every name.
constexpr std::string_view keywords =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t"
    " char16_t char32_t class co_await co_return co_yield compl concept const const_cast"
    " consteval constexpr constinit continue decltype default delete do double dynamic_cast else"
    " enum explicit export extern false float for friend goto if inline int long mutable"
    " namespace new noexcept not not_eq nullptr operator or or_eq private protected public"
    " register reinterpret_cast requires return short signed sizeof static static_assert"
    " static_cast struct switch template this thread_local throw true try typedef typeid typename"
    " typeof union unsigned using virtual void volatile wchar_t while xor xor_eq ";

constexpr std::string_view standard_macros =
    " AIO_PRIO_DELTA_MAX BIG_ENDIAN BOOL_MAX BUFSIZ BYTE_ORDER CHARCLASS_NAME_MAX CHAR_BIT"
    " CHAR_MAX CHAR_MIN CLOCKS_PER_SEC CLOCK_BOOTTIME CLOCK_BOOTTIME_ALARM CLOCK_MONOTONIC"
    " CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC_RAW CLOCK_PROCESS_CPUTIME_ID CLOCK_REALTIME"
    " CLOCK_REALTIME_ALARM CLOCK_REALTIME_COARSE CLOCK_TAI CLOCK_THREAD_CPUTIME_ID"
    " CLOSE_RANGE_CLOEXEC CLOSE_RANGE_UNSHARE COLL_WEIGHTS_MAX CPU_SETSIZE CSIGNAL"
    " DBL_DECIMAL_DIG DBL_DIG DBL_EPSILON DBL_HAS_SUBNORM DBL_MANT_DIG DBL_MAX DBL_MAX_10_EXP"
    " DBL_MAX_EXP DBL_MIN DBL_MIN_10_EXP DBL_MIN_EXP DBL_TRUE_MIN DECIMAL_DIG DELAYTIMER_MAX"
    " DOMAIN E2BIG EACCES EADDRINUSE EADDRNOTAVAIL EADV EAFNOSUPPORT EAGAIN EALREADY EBADE"
    " EBADF EBADFD EBADMSG EBADR EBADRQC EBADSLT EBFONT EBUSY ECANCELED ECHILD ECHRNG ECOMM"
    " ECONNABORTED ECONNREFUSED ECONNRESET EDEADLK EDEADLOCK EDESTADDRREQ EDOM EDOTDOT EDQUOT"
    " EEXIST EFAULT EFBIG EHOSTDOWN EHOSTUNREACH EHWPOISON EIDRM EILSEQ EINPROGRESS EINTR"
    " EINVAL EIO EISCONN EISDIR EISNAM EKEYEXPIRED EKEYREJECTED EKEYREVOKED EL2HLT EL2NSYNC"
    " EL3HLT EL3RST ELIBACC ELIBBAD ELIBEXEC ELIBMAX ELIBSCN ELNRNG ELOOP EMEDIUMTYPE EMFILE"
    " EMLINK EMSGSIZE EMULTIHOP ENAMETOOLONG ENAVAIL ENETDOWN ENETRESET ENETUNREACH ENFILE"
    " ENOANO ENOBUFS ENOCSI ENODATA ENODEV ENOENT ENOEXEC ENOKEY ENOLCK ENOLINK ENOMEDIUM"
    " ENOMEM ENOMSG ENONET ENOPKG ENOPROTOOPT ENOSPC ENOSR ENOSTR ENOSYS ENOTBLK ENOTCONN"
    " ENOTDIR ENOTEMPTY ENOTNAM ENOTRECOVERABLE ENOTSOCK ENOTSUP ENOTTY ENOTUNIQ ENXIO EOF"
    " EOPNOTSUPP EOVERFLOW EOWNERDEAD EPERM EPFNOSUPPORT EPIPE EPROTO EPROTONOSUPPORT"
    " EPROTOTYPE ERANGE EREMCHG EREMOTE EREMOTEIO ERESTART ERFKILL EROFS ESHUTDOWN"
    " ESOCKTNOSUPPORT ESPIPE ESRCH ESRMNT ESTALE ESTRPIPE ETIME ETIMEDOUT ETOOMANYREFS ETXTBSY"
    " EUCLEAN EUNATCH EUSERS EWOULDBLOCK EXDEV EXFULL EXIT_FAILURE EXIT_SUCCESS EXPR_NEST_MAX"
    " FALSE FD_SETSIZE FILENAME_MAX FLT_DECIMAL_DIG FLT_DIG FLT_EPSILON FLT_EVAL_METHOD"
    " FLT_HAS_SUBNORM FLT_MANT_DIG FLT_MAX FLT_MAX_10_EXP FLT_MAX_EXP FLT_MIN FLT_MIN_10_EXP"
    " FLT_MIN_EXP FLT_RADIX FLT_ROUNDS FLT_TRUE_MIN FOPEN_MAX F_LOCK F_OK F_TEST F_TLOCK"
    " F_ULOCK HOST_NAME_MAX HUGE_VAL HUGE_VALF HUGE_VALL INFINITY INT16_MAX INT16_MIN"
    " INT32_MAX INT32_MIN INT64_MAX INT64_MIN INT8_MAX INT8_MIN INTMAX_MAX INTMAX_MIN"
    " INTPTR_MAX INTPTR_MIN INT_MAX INT_MIN IOV_MAX LC_ADDRESS LC_ALL LC_COLLATE LC_CTYPE"
    " LC_GLOBAL_LOCALE LC_IDENTIFICATION LC_MEASUREMENT LC_MESSAGES LC_MONETARY LC_NAME"
    " LC_NUMERIC LC_PAPER LC_TELEPHONE LC_TIME LDBL_DECIMAL_DIG LDBL_DIG LDBL_EPSILON"
    " LDBL_HAS_SUBNORM LDBL_MANT_DIG LDBL_MAX LDBL_MAX_10_EXP LDBL_MAX_EXP LDBL_MIN"
    " LDBL_MIN_10_EXP LDBL_MIN_EXP LDBL_TRUE_MIN LINE_MAX LITTLE_ENDIAN LLONG_MAX LLONG_MIN"
    " LOGIN_NAME_MAX LONG_BIT LONG_LONG_MAX LONG_LONG_MIN LONG_MAX LONG_MIN L_INCR L_SET"
    " L_XTND L_ctermid L_cuserid L_tmpnam MATH_ERREXCEPT MATH_ERRNO MAXFLOAT MAX_CANON"
    " MAX_INPUT MB_CUR_MAX MB_LEN_MAX MINSIGSTKSZ MOD_CLKA MOD_CLKB MOD_ESTERROR MOD_FREQUENCY"
    " MOD_MAXERROR MOD_MICRO MOD_NANO MOD_OFFSET MOD_STATUS MOD_TAI MOD_TIMECONST MQ_PRIO_MAX"
    " M_1_PI M_2_PI M_2_SQRTPI M_E M_LN10 M_LN2 M_LOG10E M_LOG2E M_PI M_PI_2 M_PI_4 M_SQRT1_2"
    " M_SQRT2 NAME_MAX NAN NFDBITS NGREG NGROUPS_MAX NSIG NULL NZERO OVERFLOW PATH_MAX"
    " PDP_ENDIAN PIPE_BUF PTRDIFF_MAX PTRDIFF_MIN P_tmpdir RAND_MAX RENAME_EXCHANGE"
    " RENAME_NOREPLACE RENAME_WHITEOUT RE_DUP_MAX RTSIG_MAX R_OK SCHAR_MAX SCHAR_MIN SEEK_CUR"
    " SEEK_DATA SEEK_END SEEK_HOLE SEEK_SET SEM_VALUE_MAX SHRT_MAX SHRT_MIN SIGABRT SIGALRM"
    " SIGBUS SIGCHLD SIGCLD SIGCONT SIGFPE SIGHUP SIGILL SIGINT SIGIO SIGIOT SIGKILL SIGPIPE"
    " SIGPOLL SIGPROF SIGPWR SIGQUIT SIGRTMAX SIGRTMIN SIGSEGV SIGSTKFLT SIGSTKSZ SIGSTOP"
    " SIGSYS SIGTERM SIGTRAP SIGTSTP SIGTTIN SIGTTOU SIGURG SIGUSR1 SIGUSR2 SIGVTALRM SIGWINCH"
    " SIGXCPU SIGXFSZ SIG_ATOMIC_MAX SIG_ATOMIC_MIN SIG_BLOCK SIG_DFL SIG_ERR SIG_HOLD SIG_IGN"
    " SIG_SETMASK SIG_UNBLOCK SIZE_MAX SNAN SNANL SSIZE_MAX STDERR_FILENO STDIN_FILENO"
    " STDOUT_FILENO TIMER_ABSTIME TIME_UTC TMP_MAX TRUE TTY_NAME_MAX UCHAR_MAX UINT16_MAX"
    " UINT32_MAX UINT64_MAX UINT8_MAX UINTMAX_MAX UINTPTR_MAX UINT_MAX ULLONG_MAX"
    " ULONG_LONG_MAX ULONG_MAX UNDERFLOW USHRT_MAX WCHAR_MAX WCHAR_MIN WCONTINUED WEOF WEXITED"
    " WINT_MAX WINT_MIN WNOHANG WNOWAIT WORD_BIT WSTOPPED WUNTRACED W_OK XATTR_LIST_MAX"
    " XATTR_NAME_MAX XATTR_SIZE_MAX X_OK errno linux stderr stdin stdout unix ";

// Only the short ones, which a grammar's file might be called.
constexpr std::string_view globals =
    " a64l abort abs access acct acos acosh alarm alloca asctime asin asinh asprintf atan"
    " atan2 atanh atexit atof atoi atol basename bcmp bcopy brk bsearch bzero calloc cbrt ceil"
    " chdir chown chroot clearenv clearerr clock close confstr copysign cos cosh crypt ctermid"
    " ctime cuserid daddl daemon daylight ddivl dfmal difftime div dmull dprintf drand48 drem"
    " dsqrtl dsubl dup dup2 dup3 dysize eaccess ecvt environ erand48 erf erfc execl execle"
    " execlp execv execve execveat execvp execvpe exit exp exp10 exp2 expm1 fabs fadd fchdir"
    " fchown fchownat fclose fcvt fdim fdiv fdopen feof ferror fexecve fflush ffma ffs fgetc"
    " fgetpos fgets fileno finite floor fma fmax fmaximum fmaxmag fmemopen fmin fminimum"
    " fminmag fmod fmul fopen fork fprintf fputc fputs fread free freopen frexp fromfp fromfpx"
    " fscanf fseek fseeko fsetpos fsqrt fsub fsync ftell ftello fwrite gamma gcvt getc getchar"
    " getcwd getdate getdelim getegid getenv geteuid getgid getline getlogin getopt getpass"
    " getpgid getpgrp getpid getppid getpt getsid gettid getuid getw getwd gmtime grantpt"
    " gsignal hypot ilogb index isalnum isalpha isascii isatty isblank iscntrl isctype isdigit"
    " isgraph isinf islower isnan isprint ispunct isspace isupper isxdigit j0 j1 jn jrand48"
    " kill killpg l64a labs lchown lcong48 ldexp ldiv lgamma link linkat llabs lldiv llogb"
    " llrint llround lockf log log10 log1p log2 logb lrand48 lrint lround lseek main malloc"
    " mblen mbstowcs mbtowc memccpy memchr memcmp memcpy memfrob memmem memmove mempcpy"
    " memrchr memset mkdtemp mkostemp mkstemp mkstemps mktemp mktime modf mrand48 nan nextdown"
    " nextup nice nrand48 pathconf pause pclose perror pipe pipe2 popen pow pread printf"
    " profil pselect psiginfo psignal ptsname putc putchar putenv puts putw pwrite qecvt qfcvt"
    " qgcvt qsort raise rand random read readlink realloc realpath remove remquo rename"
    " renameat revoke rewind rindex rint rmdir round rpmatch sbrk scalb scalbln scalbn scanf"
    " seed48 select setbuf setegid setenv seteuid setgid setlogin setpgid setpgrp setregid"
    " setreuid setsid setstate setuid setvbuf sigblock sighold signal signgam sigorset"
    " sigpause sigqueue sigrelse sigset sigstack sigwait sin sincos sinh sleep snprintf"
    " sprintf sqrt srand srand48 srandom sscanf ssignal std stpcpy stpncpy strcat strchr"
    " strcmp strcoll strcpy strcspn strdup strerror strfromd strfromf strfroml strfry strftime"
    " strlen strncat strncmp strncpy strndup strnlen strpbrk strptime strrchr strsep strspn"
    " strstr strtod strtof strtok strtol strtold strtoq strtoul strtouq strxfrm swab symlink"
    " sync syncfs syscall sysconf system tan tanh tempnam tgamma tgkill time timegm timezone"
    " tm tmpfile tmpnam toascii tolower toupper trunc truncate ttyname ttyslot tzset ualarm"
    " ufromfp ufromfpx ungetc unlink unlinkat unlockpt unsetenv usleep valloc vdprintf vfork"
    " vfprintf vfscanf vhangup vprintf vscanf vsprintf vsscanf wcstombs wctomb write y0 y1 yn ";

bool is_listed(std::string_view list, std::string_view name) {
  return list.find(' ' + std::string(name) + ' ') != std::string_view::npos;
}

}  // namespace

bool is_reserved(std::string_view name) {
  return is_listed(keywords, name) || is_listed(standard_macros, name);
}

bool is_library_global(std::string_view name) {
  return is_listed(globals, name);
}

}  // namespace takin::backend
