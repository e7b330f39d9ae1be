<template>
  <section class="panel" aria-label="Tools" />
</template>
